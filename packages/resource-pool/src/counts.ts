import type { Lender } from './lender.js';

/** The places that it holds under `max`. */
export function sizeOf<R>(lender: Lender<R>): number {
  return lender.slots.size + lender.destroying + lender.creates.size;
}

/** Whether nothing is open or on its way, counting destroys that hold no place. */
export function isEmpty<R>(lender: Lender<R>): boolean {
  return lender.creates.size === 0 && lender.created === lender.destroyed;
}
