// When resources leave the pool, and their destruction.
import { noop, now } from '@weir/core';
import { callHook } from './call-hook.js';
import type { DestroyReason } from './events.js';
import type { Lender } from './lender.js';
import { longestIdle, reshelve } from './shelf.js';
import { loadOf, type Slot } from './slot.js';

/** The part of `maxLifetime` that jitter may take off, so that a batch does not expire at once. */
const LIFETIME_JITTER = 0.1;

export function retire<R>(lender: Lender<R>, slot: Slot<R>, reason: DestroyReason): void {
  if (slot.retired === undefined) {
    slot.retired = reason;
    lender.healthy--;
    lender.chores.cancel(slot.expiry);
  }
  putBack(lender, slot);
}

/** Shelves a slot that has changed, or destroys it if it is retired and nobody is using it. */
export function putBack<R>(lender: Lender<R>, slot: Slot<R>): void {
  reshelve(lender, slot);
  if (slot.retired !== undefined && loadOf(slot) === 0 && lender.slots.delete(slot)) {
    lender.destroying++;
    startDestroy(lender, slot.resource, slot.retired, 1, slot.error);
  }
}

/** Whether `max` was lowered past this slot while it was out. */
export function isSurplus<R>(lender: Lender<R>, slot: Slot<R>): boolean {
  // A shared resource lingers once retired, and must not count against those that stay.
  return (loadOf(slot) === 0 ? lender.slots.size : lender.healthy) > lender.max;
}

export function invalidate<R>(lender: Lender<R>, resource: R): void {
  // A copy, because a replacement may be equal to the resource it replaces.
  for (const slot of [...lender.slots]) {
    if (Object.is(slot.resource, resource)) retire(lender, slot, 'discarded');
  }
  lender.onChange();
}

export function scheduleExpiry<R>(lender: Lender<R>, slot: Slot<R>): void {
  const { chores, maxLifetime } = lender;
  chores.cancel(slot.expiry);
  if (slot.retired !== undefined) return;
  const lifetime = maxLifetime * (1 - Math.random() * LIFETIME_JITTER);
  slot.expiry = chores.set(slot.createdAt + lifetime - now(), () => {
    retire(lender, slot, 'lifetime');
    lender.onChange();
  });
}

/** Whether an idle resource is one too many. */
export function hasIdleSurplus<R>({ idle, slots, healthy, min, max, maxIdle }: Lender<R>): boolean {
  return idle > 0 && (slots.size > max || (idle > maxIdle && healthy > min));
}

/** The sweep stays set while resources come and go, so that a release never touches a timer. */
export function scheduleSweep<R>(lender: Lender<R>): void {
  const { min, idleTimeout, chores } = lender;
  if (lender.healthy <= min) {
    chores.cancel(lender.sweep);
    lender.sweep = undefined;
  } else if (lender.sweep === undefined && lender.idle > 0 && idleTimeout !== Infinity) {
    const due = longestIdle(lender)!.idleSince + idleTimeout;
    lender.sweep = chores.set(due - now(), () => sweep(lender));
  }
}

function sweep<R>(lender: Lender<R>): void {
  // Counted, because a listener may put back new ones as fast as these go.
  for (let left = lender.idle; left > 0 && lender.healthy > lender.min; left--) {
    const slot = longestIdle(lender);
    if (slot === undefined || slot.idleSince + lender.idleTimeout > now()) break;
    retire(lender, slot, 'idle');
  }
  lender.sweep = undefined;
  lender.onChange();
}

/** `places` is how many the caller has counted in `destroying` for it. */
export function startDestroy<R>(
  lender: Lender<R>,
  resource: R,
  reason: DestroyReason,
  places: number,
  error?: unknown,
): void {
  const end = (...failure: [error?: unknown]): void => {
    lender.destroying -= places;
    lender.destroyed++;
    if (failure.length > 0) lender.emit('error', failure[0]);
    lender.emit('destroy', { resource, reason, ...(error !== undefined && { error }) });
    lender.onChange();
  };
  callHook(lender, 'destroy', lender.destroy ?? noop, resource, () => end(), end);
}
