// The shelf holds the resources that can take another lease, linked by when they last changed hands.
import { invalid, now } from '@weir/core';
import type { Lender } from './lender.js';
import { loadOf, type Slot } from './slot.js';

export function hasRoom<R>(lender: Lender<R>, slot: Slot<R>): boolean {
  return (
    slot.retired === undefined &&
    loadOf(slot) < lender.maxLeases &&
    slot.uses + slot.claims < lender.maxUses
  );
}

/** Puts a slot where it belongs, after any change to it. */
export function reshelve<R>(lender: Lender<R>, slot: Slot<R>): void {
  if (slot.shelved) {
    link(lender, slot.older, slot.newer);
    if (slot.idle) lender.idle--;
  }
  slot.shelved = hasRoom(lender, slot);
  slot.idle = slot.shelved && loadOf(slot) === 0;
  slot.older = slot.newer = undefined;
  if (slot.shelved) {
    link(lender, lender.newest, slot);
    lender.newest = slot;
  }
  if (slot.idle) {
    slot.idleSince = now();
    lender.idle++;
  }
}

export function longestIdle<R>(lender: Lender<R>): Slot<R> | undefined {
  let slot = lender.oldest;
  while (slot && !slot.idle) slot = slot.newer;
  return slot;
}

/** The slot to lend next. The shelf must not be empty. Throws if a custom `balance` does. */
export function pick<R>(lender: Lender<R>): Slot<R> {
  const { balance } = lender;
  if (balance === 'newest') return lender.newest!;
  if (typeof balance === 'function') {
    const slots = [...lender.slots].filter((slot) => slot.shelved);
    const index = balance(slots.map((slot) => ({ resource: slot.resource, load: loadOf(slot) })));
    if (Number.isInteger(index) && slots[index]) return slots[index];
    throw invalid("balance's result", `an index from 0 to ${slots.length - 1}`, index, 'number');
  }
  let best = lender.oldest!;
  for (let slot = best.newer; slot; slot = slot.newer) {
    const extraLoad = balance === 'least-loaded' ? loadOf(slot) - loadOf(best) : 0;
    if ((extraLoad || slot.lastTurn - best.lastTurn) < 0) best = slot;
  }
  best.lastTurn = ++lender.turns;
  return best;
}

function link<R>(lender: Lender<R>, older: Slot<R> | undefined, newer: Slot<R> | undefined): void {
  if (older) older.newer = newer;
  else lender.oldest = newer;
  if (newer) newer.older = older;
  else lender.newest = older;
}
