import type { TaskFn, TaskOptions } from '../api/task.js';
import type { IfFull, Job } from './job.js';
import type { TaskSettings } from './settings.js';
import type { Feed, Status } from './status.js';

/**
 * Where a `Pool` keeps its port. The symbol is registered so that the ESM and CJS builds agree;
 * change its number when `Port` or `Job` changes.
 */
export const PORT: unique symbol = Symbol.for('weir.pool.port.3');

/** All that `map`, `TaskGroup` and `consume` may do with a pool. */
export interface Port {
  readonly status: Readonly<Status>;
  /** The settings of a task that is given no options. */
  readonly defaults: TaskSettings;
  readonly keepOrder: boolean;
  readonly feeds: Set<Feed>;
  /** Told when `maxWorkers` changes. */
  readonly sizeFollowers: Set<{ onChange(): void }>;
  /** Told after each round of dispatch. */
  readonly roundFollowers: Set<{ onChange(): void }>;
  readonly load: Load;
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

/** How much more the pool could take. Each member is worked out when it is read. */
export interface Load {
  readonly maxWorkers: number;
  readonly limit: number;
  /** Places under the limit that no attempt has, and that no job in line will take. */
  readonly unclaimed: number;
  /** How many jobs the gates would let start now, if none were in line. */
  readonly openings: number;
  /** How many could start beside those that are in line. */
  readonly spare: number;
  /** Whether a gate, such as an open breaker, admits no job at all. */
  readonly halted: boolean;
}
