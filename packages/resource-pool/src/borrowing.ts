// A caller's way in: served at once, put in line, or refused.
import {
  checkBoolean,
  checkFinite,
  checkFunction,
  checkObject,
  checkWait,
  QueueFullError,
} from '@weir/core';
import { closedError } from './closing.js';
import { sizeOf } from './counts.js';
import { leasesPerResource, reserve, roomToCreate, startCreate } from './creating.js';
import { dispatch } from './dispatch.js';
import type { Lease, Trace } from './lease.js';
import type { Lender } from './lender.js';
import { check, lend, SlotLease } from './lending.js';
import type { AcquireOptions, TryAcquireOptions } from './options.js';
import { pick } from './shelf.js';
import { describe } from './stats.js';

const NO_OPTIONS: AcquireOptions & TryAcquireOptions = {};

export function tryBorrow<R>(
  lender: Lender<R>,
  options: TryAcquireOptions = NO_OPTIONS,
  trace: Trace,
): Lease<R> | undefined {
  const { create = false } = checkObject('options', options);
  checkBoolean('create', create);
  lender.busy++;
  try {
    return take(lender, create, trace);
  } finally {
    lender.busy--;
    dispatch(lender);
  }
}

/** Gives the lease itself if there is no need to wait, and throws where `acquire` rejects. */
export function borrow<R>(
  lender: Lender<R>,
  options: AcquireOptions | undefined,
  trace: Trace,
): Lease<R> | Promise<Lease<R>> {
  const { borrowers } = lender;
  checkWait(options);
  const { signal, timeout = lender.acquireTimeout, priority = 0 } = options ?? NO_OPTIONS;
  const wait = { signal, timeout };
  checkFinite('priority', priority);
  lender.keepsMin = true;
  // One more in the line of an exhausted pool changes nothing that dispatching would act on.
  const exhausted = borrowers.size > 0 && sizeOf(lender) >= lender.max && !lender.newest;
  if (exhausted && borrowers.size < lender.maxWaiting) return borrowers.wait(trace, wait, priority);

  lender.busy++;
  try {
    // A validation under way is left to serve this caller, unless the caller cannot wait.
    const lease = (timeout === 0 || lender.claims === 0) && take(lender, timeout === 0, trace);
    if (lease) return lease;
    if (lender.closed) throw closedError();
    if (borrowers.size >= lender.maxWaiting && !isSupplied(lender)) {
      throw new QueueFullError(
        `maxWaiting of ${lender.maxWaiting} is reached (${describe(lender)})`,
      );
    }
    return borrowers.wait(trace, wait, priority);
  } finally {
    lender.busy--;
    dispatch(lender);
  }
}

export async function use<R, T>(
  lender: Lender<R>,
  fn: (resource: R) => T | PromiseLike<T>,
  options: AcquireOptions | undefined,
  trace: Trace,
): Promise<T> {
  checkFunction('fn', fn);
  const borrowed = borrow(lender, options, trace);
  const lease = borrowed instanceof SlotLease ? (borrowed as Lease<R>) : await borrowed;
  try {
    return await fn(lease.resource);
  } finally {
    lease.release();
  }
}

/** A lease for a caller who is not in the line, if one can be had synchronously. */
function take<R>(lender: Lender<R>, mayCreate: boolean, trace: Trace): Lease<R> | undefined {
  if (lender.borrowers.peek()) return undefined;
  while (!lender.closed && lender.newest) {
    const slot = pick(lender);
    if (check(lender, slot)) return lend(lender, slot, trace);
    if (slot.claims > 0) return undefined;
  }
  return mayCreate && lender.claims === 0 && !lender.pause && reserve(lender)
    ? createAndLend(lender, trace)
    : undefined;
}

function createAndLend<R>(lender: Lender<R>, trace: Trace): Lease<R> | undefined {
  let lease: Lease<R> | undefined;
  let returned = false;
  // A resource that comes later is too late for this caller.
  startCreate(lender, (slot) => {
    if (!returned) lease = lend(lender, slot, trace);
  });
  returned = true;
  return lease;
}

/** A full line still admits a caller for whom a resource is on its way, or can be. */
function isSupplied<R>(lender: Lender<R>): boolean {
  const coming = lender.creates.size + roomToCreate(lender);
  const supply = lender.claims + (coming && coming * leasesPerResource(lender));
  return !!lender.newest || lender.borrowers.size < supply;
}
