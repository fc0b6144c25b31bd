import type { WaitOptions } from '@weir/core';
import type { ResourcePoolOptions } from '@weir/resource-pool';
import type { RetryOptions } from '@weir/retry';
import type { ScalingPolicy } from '../scaling/policy.js';
import type { Task } from './task.js';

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

/** Given to a pool, these are the defaults for its tasks. */
export interface TaskLimits {
  /** A number is `retries`. A task's value replaces the pool's whole. Default: none. */
  retry?: number | RetryOptions | undefined;
  /** For each attempt, from its start. It aborts the task's signal. */
  runTimeout?: number | undefined;
  /** From the call, or the end of `delay`, to the first start. */
  queueTimeout?: number | undefined;
  /** From the call to being accepted. */
  submitTimeout?: number | undefined;
}

export interface TaskOptions extends TaskLimits {
  /** The larger runs first. Default: 0. */
  priority?: number | undefined;
  /** Aborting it cancels the task, wherever it is. */
  signal?: AbortSignal | undefined;
  /** Must differ from that of every unfinished task of the pool. */
  id?: string | undefined;
  /** Groups tasks for `maxPerKey` and `order: 'fair'`. Compared as a `Map` does. */
  key?: unknown;
  /** Anything of yours, to read back from `task.data`. */
  data?: unknown;
  /** The task does not start before this long has passed. Meanwhile it counts as queued. */
  delay?: number | undefined;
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
  /** Submitters beyond this many blocked ones get `QueueFullError`. */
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
  /** Every attempt passes it, after the breaker. */
  rateLimit?: PoolRateLimit | undefined;
  /** Moves `limit` between the two sizes. Without one, `limit` is `maxWorkers`. */
  scaling?: ScalingPolicy | undefined;
  /** How many tasks with one `key` may run at once. Tasks with no key are not limited. */
  maxPerKey?: number | undefined;
  /** `'lifo'` is newest first within a priority; `'fair'` takes keys in turn. */
  order?: 'priority' | 'lifo' | 'fair' | undefined;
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
