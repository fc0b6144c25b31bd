import type { WaitOptions } from '@weir/core';
import type { ResourcePoolOptions } from '@weir/resource-pool';
import type { ScalingPolicy } from '../scaling/policy.js';
import type { Cost, Task, TaskLimits } from './task.js';

/** What the pool needs of a `CircuitBreaker`, so that it need not depend on that package. */
export interface PoolBreaker {
  readonly available: number;
  readonly retryAfter: number;
  tryAcquire(): { success(): void; failure(error?: unknown): void; ignore(): void } | undefined;
  ready(options?: WaitOptions): Promise<void>;
}

/** What the pool needs of a `RateLimiter`. */
export interface PoolRateLimit {
  readonly available: number;
  tryAcquire(): boolean;
  acquire(options?: WaitOptions): Promise<void>;
}

/** How the resource that each worker owns is made, checked and destroyed. */
export type WorkerOptions<R> = Omit<
  ResourcePoolOptions<R>,
  'min' | 'max' | 'maxLeases' | 'maxWaiting'
>;

/** What the pool needs of a `SharedLimit` from `@weir/redis`. */
export interface PoolSharedLimit {
  readonly rate?: object | undefined;
  acquire(options: {
    signal: AbortSignal;
    cost?: Cost | undefined;
  }): Promise<{ readonly signal: AbortSignal; charge(cost: Cost): void; release(): unknown }>;
  pauseFor(ms: number): Promise<void>;
}

/** One key's own limits, which apply beside the pool's. */
export interface KeyOptions {
  /** How many of its tasks may run at once. */
  maxWorkers?: number | undefined;
  /** How many of its tasks may wait. Beyond that, the pool's `whenFull` applies to this key alone. */
  queueSize?: number | undefined;
  rateLimit?: PoolRateLimit | Record<string, PoolRateLimit> | undefined;
  breaker?: PoolBreaker | undefined;
  whenOpen?: 'reject' | 'hold' | undefined;
  scaling?: ScalingPolicy | undefined;
  shared?: PoolSharedLimit | undefined;
}

export interface PoolOptions<R = undefined> extends TaskLimits {
  /** Started at once, and never retired. Default: 0. */
  minWorkers?: number | undefined;
  /** Default: 16, or `minWorkers` if that is more. */
  maxWorkers?: number | undefined;
  /** A worker that has had no task for this long retires. Default: 10,000. */
  idleTimeout?: number | undefined;
  /** Gives each worker a resource of its own, which tasks read from their context. */
  worker?: WorkerOptions<R> | undefined;
  /** How many tasks may wait. With 0, a task is accepted only when it can start. */
  queueSize?: number | undefined;
  /** Default: `'wait'`, which blocks the submitter. */
  whenFull?: 'wait' | 'reject' | 'drop-oldest' | 'drop-lowest' | undefined;
  /** How many a full queue, the pool's or a key's, may block. More get `QueueFullError`. */
  maxBlocked?: number | undefined;
  /** A queued task gains one level of priority each time this passes. Default: 30,000. */
  agingInterval?: number | undefined;
  /** How long an attempt that ignores its aborted signal keeps its worker. Default: 30,000. */
  gracePeriod?: number | undefined;
  /** Every attempt passes it. Needs `whenOpen`. */
  breaker?: PoolBreaker | undefined;
  /** While the breaker is open, `'reject'` fails attempts, and `'hold'` keeps tasks queued. */
  whenOpen?: 'reject' | 'hold' | undefined;
  /** Told of a submitted task that failed with its `result` unread. Default: `console.error`. */
  onError?: ((error: unknown, task: Task) => void) | undefined;
  /** A limiter, or several by name. An attempt takes its `cost` from all as it starts. */
  rateLimit?: PoolRateLimit | Record<string, PoolRateLimit> | undefined;
  /** A limit that other processes share. Every attempt passes it. */
  shared?: PoolSharedLimit | undefined;
  /** After a failure that says when to try again, nothing starts until then. Default: false. */
  pauseOnRetryAfter?: boolean | undefined;
  /** Gives a key its own limits, when it is first seen. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that `(host: string) => …` fits
  perKey?: ((key: any) => KeyOptions | undefined) | undefined;
  /** How long `perKey`'s limits are kept for a key that has no task. Default: 60,000. */
  keyIdleTimeout?: number | undefined;
  /** Tasks of one key run one at a time, in the order they were submitted. Default: false. */
  keepOrder?: boolean | undefined;
  /** Moves `limit` between the two sizes. Without one, `limit` is `maxWorkers`. */
  scaling?: ScalingPolicy | undefined;
  /** How many tasks with one `key` may run at once. Tasks with no key are not limited. */
  maxPerKey?: number | undefined;
  /**
   * `'lifo'` is newest first within a priority; `'fair'` takes keys in turn; `'least-busy'` takes,
   * within a priority, the key that holds the fewest workers.
   */
  order?: 'priority' | 'lifo' | 'fair' | 'least-busy' | undefined;
  /** Whether a task sees the `AsyncLocalStorage` store of its submitter. Default: true. */
  context?: boolean | undefined;
  /** After about this long in one turn of the event loop, tasks wait for the next. Default: 10. */
  timeSlice?: number | undefined;
  /** Records the times that `timings()` reports. Default: false. */
  timings?: boolean | undefined;
  /** Appears in error messages and telemetry. */
  name?: string | undefined;
  paused?: boolean | undefined;
  /** Aborting it is `close({ mode: 'abort' })`. */
  signal?: AbortSignal | undefined;
}

export interface CloseOptions {
  /**
   * `'drain'`, the default, runs all that was accepted; `'finish'` only the attempts now running;
   * `'abort'` aborts those too.
   */
  mode?: 'drain' | 'finish' | 'abort' | undefined;
  /** When it passes, the mode becomes `'abort'` and the call rejects with `TimeoutError`. */
  timeout?: number | undefined;
}
