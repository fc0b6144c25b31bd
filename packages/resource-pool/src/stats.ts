import { sizeOf } from './counts.js';
import type { Lender } from './lender.js';

export interface ResourcePoolStats {
  /** What `max` limits: open resources, and those being created or destroyed. */
  size: number;
  /** Open resources that nobody has borrowed, and that are not being validated. */
  idle: number;
  /** Resources that have at least one borrower. */
  leased: number;
  /** Leases not yet returned. More than `leased` only when resources are shared. */
  leases: number;
  creating: number;
  /** Callers waiting for a lease. */
  waiting: number;
  /** Total so far. */
  created: number;
  /** Total so far, counting destroys that failed or timed out. */
  destroyed: number;
  /** The fewest leases on an open resource, or 0 if none is open. */
  minLoad: number;
  /** The most leases on an open resource. */
  maxLoad: number;
}

export function statsOf<R>(lender: Lender<R>): ResourcePoolStats {
  const { slots, idle, leased, leases, created, destroyed } = lender;
  let maxLoad = Math.min(leased, 1);
  let minLoad = leased === slots.size ? maxLoad : 0;
  // Only shared resources need a walk.
  if (leases > leased) {
    minLoad = Infinity;
    for (const { leases } of slots) {
      minLoad = Math.min(minLoad, leases);
      maxLoad = Math.max(maxLoad, leases);
    }
  }
  return {
    size: sizeOf(lender),
    idle,
    leased,
    leases,
    creating: lender.creates.size,
    waiting: lender.borrowers.size,
    created,
    destroyed,
    minLoad,
    maxLoad,
  };
}

/** The counts, for an error message. */
export function describe<R>(lender: Lender<R>): string {
  const { size, idle, leased, creating, waiting } = statsOf(lender);
  return (
    `size ${size} of ${lender.max}, ${leased} leased, ${idle} idle, ` +
    `${creating} creating, ${waiting} waiting${lender.quota?.describe() ?? ''}`
  );
}

const COUNTS = [
  'size',
  'idle',
  'leased',
  'leases',
  'creating',
  'waiting',
  'created',
  'destroyed',
] as const;

/** The stats of several pools taken as one. */
export function sumStats(parts: ResourcePoolStats[]): ResourcePoolStats {
  const sum = { minLoad: Infinity, maxLoad: 0 } as ResourcePoolStats;
  for (const name of COUNTS) sum[name] = parts.reduce((total, part) => total + part[name], 0);
  for (const part of parts) {
    if (part.idle + part.leased > 0) sum.minLoad = Math.min(sum.minLoad, part.minLoad);
    sum.maxLoad = Math.max(sum.maxLoad, part.maxLoad);
  }
  sum.minLoad = Math.min(sum.minLoad, sum.maxLoad);
  return sum;
}
