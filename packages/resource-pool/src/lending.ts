// Hands resources to the callers in line, checking each first, and takes them back.
import type { Deadline } from '@weir/core';
import { callHook } from './call-hook.js';
import type { Lease, Trace } from './lease.js';
import type { Lender } from './lender.js';
import { isSurplus, putBack, retire } from './retiring.js';
import { hasRoom, reshelve } from './shelf.js';
import { hasExpired, type Slot } from './slot.js';

/** Lends a slot to the head of the line, now or once it has been validated. */
export function offer<R>(lender: Lender<R>, slot: Slot<R>): void {
  if (check(lender, slot)) serve(lender, slot, 1);
}

/**
 * True if the slot can be lent now. Otherwise it is being validated, or was retired.
 *
 * A validation belongs to no one caller: it only stands for a number of leases, its claims, so a
 * caller who leaves takes nothing away.
 */
export function check<R>(lender: Lender<R>, slot: Slot<R>): boolean {
  const { validate } = lender;
  if (hasExpired(slot)) retire(lender, slot, 'lifetime');
  else if (validate !== undefined && slot.retired === undefined) claim(lender, slot);
  return slot.claims === 0 && hasRoom(lender, slot);
}

function claim<R>(lender: Lender<R>, slot: Slot<R>): void {
  lender.claims++;
  slot.claims++;
  reshelve(lender, slot);
  // The borrowers of a shared resource share the validation that is under way.
  if (slot.claims > 1) return;

  let returned = false;
  const end = (passed: boolean, error?: unknown): void => {
    const { claims } = slot;
    lender.claims -= claims;
    slot.claims = 0;
    slot.error = error;
    if (!passed || slot.retired !== undefined) retire(lender, slot, 'invalid');
    if (!returned) return;
    if (isSurplus(lender, slot)) retire(lender, slot, 'surplus');
    else serve(lender, slot, claims);
    lender.onChange();
  };
  callHook(lender, 'validate', lender.validate!, slot.resource, end, (error) => end(false, error));
  returned = true;
}

/** Lends a checked slot to as many as `count` waiters, and puts it back. */
export function serve<R>(lender: Lender<R>, slot: Slot<R>, count: number): void {
  const { borrowers } = lender;
  for (; count > 0 && hasRoom(lender, slot); count--) {
    const head = borrowers.peek();
    if (head === undefined) break;
    borrowers.resolve(head, lend(lender, slot, head.data));
  }
  if (count > 0) putBack(lender, slot);
}

export function rejectWaiters<R>(lender: Lender<R>, error: unknown): void {
  lender.borrowers.rejectAll(error);
  lender.awaitingReady.rejectAll(error);
}

export function lend<R>(lender: Lender<R>, slot: Slot<R>, trace: Trace): Lease<R> {
  lender.leases++;
  if (slot.leases++ === 0) lender.leased++;
  if (++slot.uses >= lender.maxUses) retire(lender, slot, 'uses');
  else reshelve(lender, slot);
  return new SlotLease(lender, slot, trace);
}

export class SlotLease<R> implements Lease<R> {
  readonly resource: R;
  readonly #lender: Lender<R>;
  readonly #leakWatch: Deadline | undefined;
  #slot: Slot<R> | undefined;

  constructor(lender: Lender<R>, slot: Slot<R>, trace: Trace) {
    this.resource = slot.resource;
    this.#lender = lender;
    this.#slot = slot;
    this.#leakWatch = trace && watchForLeak(lender, slot.resource, trace);
  }

  release(): void {
    this.#end(false);
  }

  destroy(): void {
    this.#end(true);
  }

  [Symbol.dispose](): void {
    this.release();
  }

  #end(broken: boolean): void {
    const slot = this.#slot;
    if (slot === undefined) return;
    this.#slot = undefined;
    this.#lender.chores.cancel(this.#leakWatch);
    if (broken || !passOn(this.#lender, slot)) takeBack(this.#lender, slot, broken);
  }
}

function watchForLeak<R>(lender: Lender<R>, resource: R, error: Error): Deadline | undefined {
  return lender.chores.set(lender.leakTimeout, () => lender.emit('leak', { resource, error }));
}

/**
 * The usual case under load: a returned slot needs no check, and goes down a line that stays
 * non-empty. No count changes, so there is nothing to dispatch.
 */
function passOn<R>(lender: Lender<R>, slot: Slot<R>): boolean {
  const { borrowers } = lender;
  const head = borrowers.peek();
  if (borrowers.size < 2 || lender.validate || lender.quota || slot.retired || slot.shelved)
    return false;
  if (slot.uses + 1 >= lender.maxUses || hasExpired(slot) || lender.slots.size > lender.max)
    return false;
  slot.uses++;
  borrowers.resolve(head!, new SlotLease(lender, slot, head!.data));
  return true;
}

function takeBack<R>(lender: Lender<R>, slot: Slot<R>, broken: boolean): void {
  lender.leases--;
  if (--slot.leases === 0) lender.leased--;
  lender.busy++;
  if (broken) retire(lender, slot, 'discarded');
  else if (isSurplus(lender, slot) || lender.quota?.mustYield()) retire(lender, slot, 'surplus');
  else if (lender.borrowers.size > 0 && slot.claims === 0 && hasRoom(lender, slot)) {
    // Even if a validation stands for the head waiter already: that one may hang.
    offer(lender, slot);
  } else putBack(lender, slot);
  lender.busy--;
  lender.onChange();
}
