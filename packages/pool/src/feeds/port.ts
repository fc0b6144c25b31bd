import type { TaskFn, TaskOptions } from '../api/task.js';
import type { Load } from '../flow/load.js';
import type { IfFull, Job } from '../task/job.js';
import type { TaskSettings } from '../task/settings.js';
import type { Feed, Status } from '../task/status.js';

/**
 * Where a `Pool` keeps its port. The symbol is registered so that the ESM and CJS builds agree;
 * change its number when `Port` or `Job` changes.
 */
export const PORT: unique symbol = Symbol.for('weir.pool.port.2');

/** All that `map`, `TaskGroup` and `consume` may do with a pool. */
export interface Port {
  readonly status: Readonly<Status>;
  /** The settings of a task that is given no options. */
  readonly defaults: TaskSettings;
  readonly feeds: Set<Feed>;
  /** Told when `maxWorkers` changes. */
  readonly sizeFollowers: Set<{ onChange(): void }>;
  readonly load: Pick<Load, keyof Load>;
  /** Throws if the function or the options are bad. */
  newJob(fn: TaskFn<unknown, never>, options: TaskOptions | undefined): Job;
  /** Throws for a duplicate id. Any other refusal settles the job. */
  offer(job: Job, ifFull: IfFull): void;
  /** Cancels those that have not settled, all before any listener runs. */
  cancel(jobs: Job[], reason: unknown): void;
  /** Nothing starts until `change` has returned, and the feeds are reviewed after it. */
  step(change: () => void): void;
  emitError(error: unknown): void;
}
