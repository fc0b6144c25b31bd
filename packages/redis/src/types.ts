import type { WaitOptions } from '@weir/core';
import type { RedisError } from '@weir/redis-core';
import type { Cluster, Redis } from 'ioredis';

/** At most `limit` in any rolling `interval` ms or, with `burst`, a token bucket of that size. */
export interface Rate {
  limit: number;
  interval: number;
  burst?: number | undefined;
}

/** A number for a single rate, or a record by the rates' names. */
export type Cost = number | Record<string, number>;

/** At least one of the two. */
export interface Limits {
  /** The most permits that may be held at once. */
  concurrency?: number | undefined;
  /** One rate, or several by name. */
  rate?: Rate | Record<string, Rate> | undefined;
}

export interface SharedLimitOptions extends Limits {
  /** Processes that give the same name share one count. */
  name: string;
  /** A URI, or your own ioredis client, which is never closed. Default: `$REDIS_URL`, or localhost. */
  redis?: string | Redis | Cluster | undefined;
  /** Milliseconds after which a dead process's slots return. Default: 10,000. */
  lease?: number | undefined;
  /** While Redis is down: wait for it (the default), reject, or keep to these limits locally. */
  whenDown?: 'wait' | 'reject' | Limits | undefined;
}

export interface SharedAcquireOptions extends WaitOptions {
  /** What this start takes from the rates. Default: 1 from each. */
  cost?: Cost | undefined;
}

export interface SharedGrant {
  /** Aborts with `LeaseLostError` before the slot could go to another process. */
  readonly signal: AbortSignal;
  /** Rises with each grant. It is 0 for a permit of the local limit. */
  readonly fence: number;
  /** Gives the true cost. Only the first call counts. A rate that is not named keeps its charge. */
  readonly charge: (cost: Cost) => void;
}

export interface SharedPermit extends SharedGrant, AsyncDisposable {
  /** Frees the slot. Resolves once Redis has been told, or is found to be down. Never rejects. */
  readonly release: () => Promise<void>;
}

/** Counts over all processes. */
export interface SharedLimitStats {
  running: number;
  waiting: number;
}

export interface SharedLimitEvents {
  /** Once for each outage, and once if Redis refuses the subscription that wakes waiters. */
  error: RedisError;
  down: RedisError;
  up: undefined;
}
