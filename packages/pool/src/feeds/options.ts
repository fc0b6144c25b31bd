import type { TaskContext, TaskOptions } from '../api/task.js';
import type { Pool } from '../pool.js';

export interface TaskGroupOptions<R = undefined> {
  /** How many may be unfinished at once. Default: 16, or the pool's `maxWorkers`. */
  concurrency?: number | undefined;
  /** Runs the tasks in this pool, beside its others. It is not closed afterwards. */
  pool?: Pool<R> | undefined;
  /** Aborting it stops the work as a failure does. */
  signal?: AbortSignal | undefined;
  /**
   * `'abort'`, the default, stops at the first failure and rejects with it. `'continue'` runs
   * everything, and rejects with an `AggregateError` if any failed.
   */
  whenFailed?: 'abort' | 'continue' | undefined;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- options typed without `T` fit any items
export interface MapOptions<R = undefined, T = any>
  extends TaskGroupOptions<R>, Pick<TaskOptions, 'retry' | 'runTimeout'> {
  /** Gives an item its key, cost or priority. If it throws, that item fails. */
  each?: ((item: T, index: number) => Pick<TaskOptions, 'key' | 'cost' | 'priority'>) | undefined;
  /** Called as each item succeeds or fails. */
  onProgress?: ((progress: MapProgress) => void) | undefined;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as above
export interface MapStreamOptions<R = undefined, T = any> extends MapOptions<R, T> {
  /** Whether results come in input order, or as they finish. Default: true. */
  ordered?: boolean | undefined;
  /** No item starts while this many results are finished and unread. Default: `concurrency`. */
  buffer?: number | undefined;
}

export interface MapProgress {
  /** Items that have succeeded or failed. */
  completed: number;
  failed: number;
  /** Known for an array or a set, and otherwise once the input has ended. */
  total: number | undefined;
}

export type MapFn<T, U, R = undefined> = (
  item: T,
  context: TaskContext<R> & { readonly index: number },
) => U | PromiseLike<U>;
