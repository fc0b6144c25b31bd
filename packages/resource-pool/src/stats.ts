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

/** `leased` and `leases` are the totals for `open`, which spare a walk unless some are shared. */
export function loadRange(
  open: ReadonlySet<{ readonly leases: number }>,
  leased: number,
  leases: number,
): Pick<ResourcePoolStats, 'minLoad' | 'maxLoad'> {
  let maxLoad = Math.min(leased, 1);
  if (leases === leased) return { minLoad: leased === open.size ? maxLoad : 0, maxLoad };
  let minLoad = Infinity;
  for (const slot of open) {
    minLoad = Math.min(minLoad, slot.leases);
    maxLoad = Math.max(maxLoad, slot.leases);
  }
  return { minLoad, maxLoad };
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
