import type { CapturedContext, Deadline, Unwatch } from '@weir/core';
import type { Entry } from '@weir/priority-queue';
import type { RetrySchedule } from '@weir/retry';
import type { TaskFn } from '../api/task.js';
import type { Attempt } from './attempt.js';
import type { TaskHandle } from './task-handle.js';
import type { TaskSettings } from './task-settings.js';

/** Where a job is. The order matters: from `Succeeded` on, it has settled. */
export const enum State {
  New,
  Blocked,
  Delayed,
  Queued,
  Running,
  /** Waiting out a retry's delay, or for the attempt before to stop. */
  Backoff,
  /** Back in the queue for a retry. */
  Requeued,
  Succeeded,
  Failed,
  Cancelled,
  /** Never accepted. */
  Rejected,
}

/** Follows a job for `submit`, `map`, `TaskGroup` and `consume`. Its methods must not throw. */
export interface Observer {
  /** Its owner cancels the job when this aborts, but may not be the first to hear of that. */
  readonly signal?: AbortSignal | undefined;
  onAccept?(job: Job): void;
  /** An attempt's function has been called. */
  onStart?(job: Job): void;
  onRetry?(job: Job): void;
  /**
   * Offers the observer a plain job's successful attempt, to call another function on. Only for a
   * pool that nobody watches, since all those calls count as one task.
   */
  carryOn?(value: unknown): TaskFn<unknown, unknown> | undefined;
  onSettle(job: Job, value: unknown): void;
  /** The job has settled, and no attempt of it is executing, unless it was abandoned. */
  onEnd?(job: Job): void;
}

/**
 * The pool's record of a task. A burst's cost is mostly the memory of these, so whatever a plain
 * task can do without is in `Extras`.
 */
export interface Job {
  fn: TaskFn<unknown, unknown> | undefined;
  settings: TaskSettings;
  state: State;
  /** Settles the promise of `run` either way, which saves keeping its `reject` alive. */
  resolve: ((value: unknown) => void) | undefined;
  observer: Observer | undefined;
  context: CapturedContext | undefined;
  /** Its place in a line. Kept after it leaves, so that a retry keeps its age. */
  entry: Entry<Job> | undefined;
  /** The attempt that is running or stopping. */
  attempt: Attempt | undefined;
  extras: Extras | undefined;
}

// A literal, not a class: in a burst V8 then puts jobs straight into old space, and never copies them.
export function makeJob(fn: TaskFn<unknown, unknown>, settings: TaskSettings): Job {
  return {
    fn,
    settings,
    state: State.New,
    resolve: undefined,
    observer: undefined,
    context: undefined,
    entry: undefined,
    attempt: undefined,
    extras: undefined,
  };
}

export function isSettled(job: Job): boolean {
  return job.state >= State.Succeeded;
}

export function extrasOf(job: Job): Extras {
  return (job.extras ??= new Extras());
}

export class Extras {
  id: string | undefined = undefined;
  handle: TaskHandle | undefined = undefined;
  unwatch: Unwatch | undefined = undefined;
  /** Whether `pause` is still counting down a `delay` or a backoff. */
  paused = false;
  pause: Deadline | undefined = undefined;
  submitDeadline: Deadline | undefined = undefined;
  /** `queueTimeout` until the first start, and the retry's `deadline` from then on. */
  expiry: Deadline | undefined = undefined;
  /** Its place among the blocked, and then among those that a full queue may drop. */
  admissionEntry: Entry<Job> | undefined = undefined;
  schedule: RetrySchedule | undefined = undefined;
  attempts = 0;
  /** The last attempt's error while retrying; the outcome once settled. */
  value: unknown = undefined;
  progress: unknown = undefined;
  queuedAt = 0;
}
