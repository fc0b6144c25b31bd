import type { WaitOptions } from '@weir/core';
import type { TaskOptions } from './options.js';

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
