import {
  abortReason,
  captureContext,
  checkFunction,
  ClosedError,
  type Deadlines,
  IN_WORKERD,
  QueueFullError,
  TimeoutError,
  watchAbort,
} from '@weir/core';
import type { TaskFn, TaskOptions } from '../api/task.js';
import type { Keys } from '../gates/keys.js';
import { type Settled, State } from '../task/counts.js';
import type { Events } from '../task/events.js';
import type { Ids } from '../task/ids.js';
import { extrasOf, IfFull, isSettled, type Job, makeJob } from '../task/job.js';
import type { PoolSettings } from '../task/pool-settings.js';
import { taskSettings } from '../task/settings.js';
import type { Status } from '../task/status.js';
import type { Steps } from '../task/steps.js';
import type { Admission } from '../waiting/admission.js';
import type { Queue } from '../waiting/queue.js';
import { Callers } from './callers.js';
import type { Outcomes } from './outcomes.js';

/** A job's way in: it is accepted, blocked or rejected, or it joins another. */
export class Intake {
  constructor(
    private readonly settings: PoolSettings,
    private readonly status: Status,
    private readonly events: Events,
    private readonly ids: Ids,
    private readonly steps: Steps,
    private readonly queue: Queue,
    private readonly admission: Admission,
    private readonly keys: Keys,
    private readonly outcomes: Outcomes,
    private readonly deadlines: Deadlines,
    private readonly reviveTimers: (job: Job) => void,
  ) {}

  /** Throws if the function or the options are bad. */
  newJob(fn: TaskFn<unknown, never>, options: TaskOptions | undefined): Job {
    checkFunction('The task', fn);
    return makeJob(fn as TaskFn<unknown, unknown>, taskSettings(options, this.settings.tasks));
  }

  run<T>(fn: TaskFn<T, never>, options: TaskOptions | undefined, ifFull: IfFull): Promise<T> {
    return new Promise((resolve) => {
      const job = this.newJob(fn, options);
      job.resolve = resolve as (value: unknown) => void;
      this.offer(job, ifFull);
    });
  }

  /** Throws for a duplicate id. Any other refusal settles the job. */
  offer(job: Job, ifFull: IfFull): void {
    this.steps.run(this.receive, job, ifFull);
  }

  /** Lets in one blocked job, if there is room for any. */
  admitBlocked(): boolean {
    const job = this.admission.nextToAdmit();
    if (job === undefined) return false;
    const { signal } = job.settings;
    if (signal?.aborted) this.reject(job, abortReason(signal));
    // Asking the gates ran user code, which may have settled it.
    else if (job.state === State.Blocked) {
      this.admission.unblock(job);
      this.accept(job);
    }
    return true;
  }

  readonly onSubmitTimeout = (job: Job): void => {
    const message = `${this.settings.label} had no room for the task within its submitTimeout`;
    this.reject(job, new TimeoutError(`${message} of ${job.settings.submitTimeout} ms`));
  };

  private readonly receive = (job: Job, ifFull: IfFull): void => {
    const { signal, join } = job.settings;
    if ((signal || this.status.closing) && this.turnAway(job, ifFull)) return;
    if (join) this.join(job, ifFull);
    else this.enter(job, ifFull);
  };

  /** Rejects the job if its signal has aborted or the pool is closed. Returns whether it is settled. */
  private turnAway(job: Job, ifFull: IfFull): boolean {
    const { closing, cause } = this.status;
    const { signal } = job.settings;
    if (signal?.aborted) this.reject(job, abortReason(signal));
    else if (closing !== undefined && !(ifFull === IfFull.Enter && closing === 'drain')) {
      this.reject(job, new ClosedError(`${this.settings.label} is closed`, cause));
    }
    return isSettled(job);
  }

  private join(caller: Job, ifFull: IfFull): void {
    const found = this.ids.get(caller.settings.id!);
    if (found?.state === State.Blocked && ifFull === IfFull.Decline) {
      return this.reject(caller, undefined);
    }
    // The shared job has no signal: each caller's own detaches it, and the last cancels the job.
    const job = found ?? makeJob(caller.fn!, { ...caller.settings, signal: undefined });
    this.watch(caller);
    Callers.add(job, caller, this.settle);
    if (found === undefined) this.enter(job, ifFull);
  }

  private enter(job: Job, ifFull: IfFull): void {
    const { admission, ids, queue, settings } = this;
    const { id, key, cost, signal } = job.settings;
    if (key !== undefined || cost !== undefined) {
      if (!this.findGates(job, ifFull) || this.turnAway(job, ifFull)) return;
    }
    if (id !== undefined) ids.claim(job, id);
    // On workerd the context also tells which request the job belongs to.
    if (settings.context || IN_WORKERD) job.context = captureContext();
    if (IN_WORKERD) extrasOf(job).keepAlive = this.deadlines.keepRequestAlive();
    this.reviveTimers(job);
    if (signal !== undefined) this.watch(job);
    queue.prepare(job);
    const hasRoom = ifFull === IfFull.Enter || admission.hasRoomFor(job);
    if (hasRoom) this.accept(job);
    else this.overflow(job, ifFull);
  }

  /** Opens the job's key and checks its cost. If either fails, the job is rejected. */
  private findGates(job: Job, ifFull: IfFull): boolean {
    const { key, cost } = job.settings;
    try {
      const opened = key === undefined ? undefined : this.keys.open(key);
      // Without a task to move, nothing else would lead to this key being forgotten.
      opened?.touch();
      if (isSettled(job)) return false;
      job.key = opened;
      if (cost !== undefined) this.keys.routeOf(job).checkCost(job.settings);
      return true;
    } catch (error) {
      this.reject(job, error);
      // `trySubmit` has no promise to reject.
      if (ifFull === IfFull.Decline) throw error;
      return false;
    }
  }

  private overflow(job: Job, ifFull: IfFull): void {
    const { admission, outcomes, queue, settings } = this;
    const key = admission.fullKeyOf(job);
    if (isSettled(job)) return;
    const subject = key ? `${settings.label}'s queue for this key` : settings.label;
    const full = (detail: string): QueueFullError =>
      new QueueFullError(`${subject} is full (queueSize: ${(key ?? settings).queueSize})${detail}`);
    const victim = ifFull === IfFull.Block ? undefined : queue.dropLists?.victimFor(job, key);

    if (victim) {
      const error = full(', so this task was dropped');
      outcomes.record(victim, State.Failed, error);
      this.accept(job);
      outcomes.announce(victim, error);
    } else if (ifFull === IfFull.Decline) {
      this.reject(job, undefined);
    } else if (ifFull === IfFull.Policy && settings.whenFull !== 'wait') {
      this.reject(job, full(''));
    } else if (ifFull === IfFull.Policy && admission.blockedBy(key) >= settings.maxBlocked) {
      this.reject(job, full(`, and has reached maxBlocked: ${settings.maxBlocked}`));
    } else if (job.settings.submitTimeout === 0) {
      this.onSubmitTimeout(job);
    } else {
      admission.block(job, key === undefined);
      if (mustStartNow(job)) outcomes.onQueueTimeout(job);
    }
  }

  private accept(job: Job): void {
    const { admission, events, outcomes, queue } = this;
    const tooLate = mustStartNow(job) && !admission.couldStart(job);
    // Asking the gates may have run user code.
    if (isSettled(job)) return;
    queue.add(job);
    job.observer?.onAccept?.(job);
    events.emitForJob('queued', job);
    if (tooLate) outcomes.onQueueTimeout(job);
  }

  private reject(job: Job, error: unknown): void {
    this.settle(job, State.Rejected, error);
  }

  private readonly settle = (job: Job, state: Settled, value: unknown): boolean =>
    this.outcomes.settle(job, state, value);

  private watch(job: Job): void {
    const { signal } = job.settings;
    extrasOf(job).unwatch = watchAbort(signal, (reason) =>
      this.settle(job, State.Cancelled, reason),
    );
  }
}

function mustStartNow({ settings }: Job): boolean {
  return settings.queueTimeout === 0 && settings.delay === 0;
}
