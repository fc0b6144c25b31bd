// The records that every part reads. They refer to each other, so they share a file.
import { type CapturedContext, type Deadline, LazySignal, type Unwatch } from '@weir/core';
import type { Entry } from '@weir/priority-queue';
import type { RetrySchedule } from '@weir/retry';
import type { Task, TaskFn } from '../api/task.js';
import { type Counts, State } from './counts.js';
import type { Demand, Ending, Permit } from './permit.js';
import type { TaskSettings } from './settings.js';

/** Follows a job for `submit`, `map`, `TaskGroup` and `consume`. Its methods must not throw. */
export interface Observer {
  /** Its owner cancels the job when this aborts, but may not be the first to hear of that. */
  readonly signal?: AbortSignal | undefined;
  onAccept?(job: Job): void;
  /** An attempt's function has been called. */
  onStart?(job: Job): void;
  onRetry?(job: Job): void;
  onSettle(job: Job, value: unknown): void;
  /** The job has settled, and its function is not executing, unless it was abandoned. */
  onEnd?(job: Job): void;
}

/** What a caller does when the queue is full. */
export const enum IfFull {
  /** What `whenFull` says. */
  Policy,
  /** As `Policy`, but it never blocks, and a refusal has no error. */
  Decline,
  /** Blocks, whatever the policy: for callers that keep to a limit of their own. */
  Block,
  /** Gets in anyway, also while the pool drains: for work that is already under way. */
  Enter,
}

/** What the tasks with one `key` share. */
export interface Key {
  readonly counts: Counts;
  readonly queueSize: number;
  /** How many of its attempts hold a worker. */
  readonly busy: number;
  /** How many more of its attempts its limit allows. */
  readonly places: number;
  /** `places`, less what its other gates last refused. Reading it runs no user code. */
  readonly room: number;
  /** It has a shared limit, so its `room` is a guess until that has been asked. */
  readonly isShared: boolean;
  /** It has a grant from a shared limit, which goes back unless it is used at once. */
  readonly urgent: boolean;
  /** `room` for such a task, by asking the gates again. */
  roomFor(demand: Demand): number;
  /** Its jobs or its room have changed. */
  touch(): void;
}

/**
 * The pool's record of a task. A burst's cost is mostly the memory of these, so whatever a plain
 * task can do without is in `Extras`.
 */
export interface Job {
  fn: TaskFn<unknown, unknown> | undefined;
  settings: TaskSettings;
  state: State;
  key: Key | undefined;
  /** Settles the promise of `run` either way, which saves keeping its `reject` alive. */
  resolve: ((value: unknown) => void) | undefined;
  observer: Observer | undefined;
  context: CapturedContext | undefined;
  /** Its place in a line. Kept after it leaves, so that a retry keeps its age. */
  entry: Entry<unknown> | undefined;
  /** The attempt that has started and not ended. */
  attempt: Attempt | undefined;
  extras: Extras | undefined;
}

// A literal, not a class: in a burst V8 then puts jobs straight into old space, and never copies them.
export function makeJob(fn: TaskFn<unknown, unknown>, settings: TaskSettings): Job {
  return {
    fn,
    settings,
    state: State.New,
    key: undefined,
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

export function isInLine(job: Job): boolean {
  return job.state === State.Queued || job.state === State.Requeued;
}

export function extrasOf(job: Job): Extras {
  return (job.extras ??= new Extras());
}

export class Extras {
  id: string | undefined = undefined;
  handle: (Task & { settle(): void }) | undefined = undefined;
  unwatch: Unwatch | undefined = undefined;
  /** Whether a `delay` or a backoff has yet to pass. An infinite one has no `delayEnd`. */
  delayed = false;
  delayEnd: Deadline | undefined = undefined;
  /** Under `keepOrder`: whether an earlier job of its key has yet to end. */
  outOfTurn = false;
  /** `queueTimeout` until the first start, and the retry's `deadline` from then on. */
  expiry: Deadline | undefined = undefined;
  /** On workerd, what keeps its request from being ended as hung. */
  keepAlive: Deadline | undefined = undefined;
  schedule: RetrySchedule | undefined = undefined;
  attempts = 0;
  /** The last attempt's error while retrying; the outcome once settled. */
  value: unknown = undefined;
  progress: unknown = undefined;
  queuedAt = 0;
  /** Set if this job never runs, and stands for one caller that has joined another job. */
  joined: Job | undefined = undefined;
}

/** Runs one attempt at a time, and owns the user's resource if there is one. */
export interface Worker extends Permit {
  readonly id: number;
  readonly resource: unknown;
  /** False once its resource has been invalidated. */
  readonly usable: boolean;
  attempt: Attempt | undefined;
  succeeded: number;
  failed: number;
  release(ending: Ending): void;
}

export const enum Phase {
  Running,
  /** Its function has returned or thrown, but something that it holds has not settled. */
  Holding,
  /** Timed out or cancelled, and still executing. */
  Stopping,
  /** Over, or abandoned. */
  Ended,
}

/** One call of a job's function. */
export class Attempt {
  phase: Phase = Phase.Running;
  /** How many things must settle before it ends: its function, and each `hold`. */
  pending = 1;
  parked = false;
  /** Whether the gates have been told its outcome. */
  reported = false;
  /** `runTimeout` while it runs, and `gracePeriod` while it stops. */
  deadline: Deadline | undefined = undefined;
  /** Read only for a pool that keeps timings. */
  startedAt = 0;
  aborter: LazySignal | undefined = undefined;

  constructor(
    readonly job: Job,
    readonly number: number,
    /** The worker and the limit are its place, which it gives up while it is parked. */
    public worker: Worker,
    readonly limit: { release(): void },
    /** From the other gates. */
    readonly permits: readonly Permit[],
  ) {}

  needAborter(): LazySignal {
    return (this.aborter ??= new LazySignal());
  }
}
