import type { WaitOptions } from '@weir/core';
import type { RetryOptions } from '@weir/retry';

/** A weight for a limiter that has no name, or a weight for each named one. */
export type Cost = number | Record<string, number>;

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
  /** Must differ from that of every unfinished task of the pool, unless `join` is set. */
  id?: string | undefined;
  /** Groups tasks for `perKey`, `maxPerKey`, `keepOrder` and `'fair'`. Compared as a `Map` does. */
  key?: unknown;
  /** Anything of yours, to read back from `task.data`. */
  data?: unknown;
  /** The task does not start before this long has passed. Meanwhile it counts as queued. */
  delay?: number | undefined;
  /** What each attempt takes from the rate limits. Default: 1 from each. */
  cost?: Cost | undefined;
  /** If an unfinished task has this `id`, shares its outcome in place of running. */
  join?: boolean | undefined;
}

export type TaskFn<T, R = undefined> = (context: TaskContext<R>) => T | PromiseLike<T>;

/** One for each attempt. Its members are made on first use, so destructure it; do not spread it. */
export interface TaskContext<R = undefined> {
  /** Aborts when the attempt times out or the task is cancelled. */
  readonly signal: AbortSignal;
  /** Starts at 1. */
  readonly attempt: number;
  readonly resource: R;
  readonly workerId: number;
  /** Sets `task.progress`, and emits `'progress'`. */
  readonly progress: (value: unknown) => void;
  /** Runs a subtask, which is accepted even when the pool is full or draining. */
  readonly run: <T>(fn: TaskFn<T, R>, options?: TaskOptions) => Promise<T>;
  /**
   * Gives up the worker until `waiting` settles, then takes one ahead of the queue. Parks that
   * overlap end together. Not for a pool with `worker`.
   */
  readonly park: <U>(waiting: PromiseLike<U>) => Promise<U>;
  /** Corrects what this attempt took from the rate limits. A limiter's first correction counts. */
  readonly charge: (cost: Cost) => void;
  /** Keeps the worker, the key and the resource after the function ends, until `until` settles. */
  readonly hold: (until: PromiseLike<unknown>) => void;
}

export type TaskStatus = 'queued' | 'running' | 'retrying' | 'succeeded' | 'failed' | 'cancelled';

/** A handle on an accepted task. */
export interface Task<T = unknown> {
  readonly id: string;
  readonly key: unknown;
  readonly data: unknown;
  /** Never an unhandled rejection: a failure that nobody reads goes to the pool's `onError`. */
  readonly result: Promise<T>;
  /** `'retrying'` lasts from a failed attempt until the next one starts. */
  readonly status: TaskStatus;
  /** Changing it moves a queued task, which keeps its age. */
  priority: number;
  /** How many tasks are ahead of it in the queue, or -1 if it is not in line. O(n). */
  readonly position: number;
  /** The last value that the task gave to `context.progress`. */
  readonly progress: unknown;
  /** Rejects the result with `reason`, or `CancelledError`. False if it has already settled. */
  cancel(reason?: unknown): boolean;
  /** The result. Giving up on this wait does not cancel the task. */
  wait(options?: WaitOptions): Promise<T>;
}
