// Opens resources, and pauses after a failure.
import { exponential } from '@weir/retry';
import { callHook } from './call-hook.js';
import { sizeOf } from './counts.js';
import type { Lender } from './lender.js';
import { rejectWaiters, serve } from './lending.js';
import { scheduleExpiry, startDestroy } from './retiring.js';
import { newSlot, type Slot } from './slot.js';

// Equal jitter, because full jitter may draw no delay at all.
const backoff = /* @__PURE__ */ exponential({ max: 5_000, jitter: 'equal' });

/** How many more creates may start, a quota aside. */
export function roomToCreate<R>(lender: Lender<R>): number {
  return lender.closed || lender.pause ? 0 : Math.max(0, lender.max - sizeOf(lender));
}

export function leasesPerResource<R>(lender: Lender<R>): number {
  return Math.min(lender.maxLeases, lender.maxUses);
}

/** How many creates it needs and may start, a quota aside. */
export function shortfall<R>(lender: Lender<R>): number {
  const room = roomToCreate(lender);
  if (room === 0) return 0;
  const unserved = lender.borrowers.size - lender.claims;
  const forWaiters = unserved > 0 ? Math.ceil(unserved / leasesPerResource(lender)) || 1 : 0;
  const forMin = lender.keepsMin ? lender.min - lender.slots.size : 0;
  return Math.max(0, Math.min(room, Math.max(forWaiters, forMin) - lender.creates.size));
}

/** Takes a place for a new resource, if one is free. */
export function reserve<R>(lender: Lender<R>): boolean {
  return !lender.closed && sizeOf(lender) < lender.max && (lender.quota?.reserve() ?? true);
}

/** Call after `reserve`. `lendFirst` is offered the new slot before the line is. */
export function startCreate<R>(lender: Lender<R>, lendFirst?: (slot: Slot<R>) => void): void {
  const { creates } = lender;
  const controller = new AbortController();
  const context = {
    get signal(): AbortSignal {
      return controller.signal;
    },
  };
  creates.add(controller);
  callHook(
    lender,
    'create',
    lender.create,
    context,
    (resource) => {
      creates.delete(controller);
      lender.failure = undefined;
      lender.failedRounds = 0;
      endPause(lender);
      adopt(lender, resource, true, lendFirst);
    },
    (error, timedOut) => fail(lender, controller, error, timedOut),
    // A create that timed out has lost its place.
    (resource) => adopt(lender, resource, reserve(lender)),
  );
}

export function endPause<R>(lender: Lender<R>): void {
  lender.timeouts.cancel(lender.pause);
  lender.pause = undefined;
}

/** Takes in a new resource. Those who are there for it get it without validation. */
function adopt<R>(
  lender: Lender<R>,
  resource: R,
  hasPlace: boolean,
  lendFirst?: (slot: Slot<R>) => void,
): void {
  const { closed, slots } = lender;
  lender.created++;
  if (closed || !hasPlace || slots.size >= lender.max) {
    const places = hasPlace ? 1 : 0;
    lender.destroying += places;
    lender.emit('create', { resource });
    startDestroy(lender, resource, closed ? 'closed' : 'surplus', places);
  } else {
    const slot = newSlot(resource);
    lender.healthy++;
    slots.add(slot);
    scheduleExpiry(lender, slot);
    lendFirst?.(slot);
    serve(lender, slot, Infinity);
    lender.emit('create', { resource });
  }
  lender.onChange();
}

function fail<R>(
  lender: Lender<R>,
  controller: AbortController,
  error: unknown,
  timedOut?: boolean,
): void {
  const { retryable, cause } = (error ?? {}) as { retryable?: unknown; cause?: unknown };
  const { closed } = lender;
  lender.creates.delete(controller);
  lender.failure = { cause: error };
  // Creates that fail together are one round, and lengthen the pause once.
  if (!closed) {
    lender.pause ??= lender.timeouts.set(backoff(++lender.failedRounds, 0), () => {
      endPause(lender);
      lender.onChange();
    });
  }
  if (timedOut) controller.abort(error);
  if (retryable === false) {
    lender.keepsMin = false;
    rejectWaiters(lender, error);
  }
  // A create that stops because the pool closed has done as it was asked.
  if (!closed || (error !== controller.signal.reason && cause !== controller.signal.reason))
    lender.emit('error', error);
  // Nothing is retried, so the next caller need not wait. The pause lasted through the event to
  // keep a listener from failing again on the same stack.
  if (retryable === false) endPause(lender);
  lender.onChange();
}
