import { type Deadlines, runInContext, TimeoutError } from '@weir/core';
import type { AttemptListener, Attempts } from '../running/attempts.js';
import { type Counts, type Settled, State } from '../task/counts.js';
import type { Events } from '../task/events.js';
import type { Ids } from '../task/ids.js';
import { type Attempt, type Extras, extrasOf, isSettled, type Job, Phase } from '../task/job.js';
import { Ending, type Outcome } from '../task/permit.js';
import type { Status } from '../task/status.js';
import type { Steps } from '../task/steps.js';
import type { Admission } from '../waiting/admission.js';
import type { Queue } from '../waiting/queue.js';
import type { Parking } from './parking.js';

/** Decides what becomes of a job: it settles, or goes round again. */
export class Outcomes implements AttemptListener {
  /** The job whose attempt has failed, while hooks decide what becomes of it. It has no worker. */
  judged: Job | undefined = undefined;

  constructor(
    private readonly status: Status,
    private readonly counts: Counts,
    private readonly deadlines: Deadlines,
    private readonly events: Events,
    private readonly ids: Ids,
    private readonly steps: Steps,
    private readonly queue: Queue,
    private readonly admission: Admission,
    private readonly attempts: Attempts,
    private readonly parking: Parking,
  ) {}

  /** Settles a job wherever it is. Returns false if it had already settled. */
  settle(job: Job, state: Settled, value: unknown): boolean {
    if (isSettled(job)) return false;
    this.settleAll([job], state, value);
    return true;
  }

  /** Settles them all before any listener runs. */
  settleAll(jobs: Job[], state: Settled, value: unknown): void {
    this.steps.run(() => {
      for (const job of jobs) this.record(job, state, value);
      for (const job of jobs) this.announce(job, value);
    });
  }

  /** The first half of settling: all the change of state, and no user code. */
  record(job: Job, state: Settled, value: unknown): void {
    const { counts, queue } = this;
    const { state: from } = job;
    if (from !== State.Running || job.attempt !== undefined) this.withdraw(job, state, value);
    // A caller that joined a task is not a task, and is in no count.
    if (job.extras?.joined) job.state = from === State.New ? State.Rejected : state;
    else counts.move(job, from <= State.Blocked ? State.Rejected : state);
    if (queue.turns !== undefined && job.attempt === undefined) queue.passTurn(job);
    if (job.extras !== undefined) this.closeExtras(job, job.extras, value);
    job.resolve?.(job.state === State.Succeeded ? value : rejection(value));
    // A handle may outlive its task by far, and must not keep the task's closure alive.
    job.fn = job.context = job.resolve = undefined;
  }

  /** The second half: tells the attempt, the listeners and the observer. */
  announce(job: Job, value: unknown): void {
    const { attempt, observer } = job;
    if (attempt !== undefined) this.abort(attempt, value);
    if (this.events.size > 0) this.emit(job, value);
    if (observer === undefined) return;
    observer.onSettle(job, value);
    if (attempt?.phase !== Phase.Stopping) this.endObserver(job);
  }

  /** Takes a job out of the line for an attempt, and gives that attempt's number. */
  begin(job: Job): number {
    this.queue.take(job);
    return job.extras === undefined && job.settings.retry === undefined ? 1 : this.count(job);
  }

  /** An attempt that a gate turned away fails without running. */
  refuse(job: Job, error: unknown): void {
    this.begin(job);
    this.judged = job;
    runInContext(job.context, () => this.retryOrFail(job, error), undefined);
    this.judged = undefined;
  }

  onResult(attempt: Attempt, succeeded: boolean, value: unknown): void {
    this.steps.run(this.conclude, attempt, succeeded, value);
  }

  /** If `final`, no retry follows. */
  onInterrupt(attempt: Attempt, outcome: Outcome, error: unknown, final = false): void {
    this.steps.run(() => {
      if (attempt.phase === Phase.Holding) return this.stopHolding(attempt, error);
      if (attempt.phase !== Phase.Running) return;
      this.attempts.tellGates(attempt, outcome, error);
      if (final) this.settle(attempt.job, State.Failed, error);
      else this.retryOrFail(attempt.job, error);
    });
  }

  /** Aborts the signal of an attempt that only a `hold` keeps. Its task's outcome stands. */
  stopHolding(attempt: Attempt, reason: unknown): void {
    this.attempts.stop(attempt);
    this.abort(attempt, reason);
  }

  onLateEnd(attempt: Attempt, abandoned: boolean): void {
    const { attempts, events, parking, queue, steps } = this;
    const { job, phase } = attempt;
    const ending = phase === Phase.Holding ? Ending.Normal : Ending.CutShort;
    const settled = isSettled(job);
    steps.run(() => {
      attempts.end(attempt);
      if (attempt.parked) parking.dismiss(attempt);
      if (settled) queue.passTurn(job);
      else queue.wake(job);
      attempts.tellGates(attempt, 'cancelled', undefined, abandoned ? Ending.Abandoned : ending);
      if (abandoned && events.has('abandoned'))
        events.emit('abandoned', attempts.describe(attempt));
      if (settled) this.endObserver(job);
    });
  }

  readonly onQueueTimeout = (job: Job): void => {
    if (this.queue.loans?.hasBegun(job)) return;
    const message = `The task did not start within its queueTimeout of ${job.settings.queueTimeout} ms`;
    this.settle(job, State.Failed, new TimeoutError(message));
  };

  private readonly conclude = (attempt: Attempt, succeeded: boolean, value: unknown): void => {
    const { attempts, parking } = this;
    const { job } = attempt;
    attempts.conclude(attempt, succeeded);
    if (attempt.parked) parking.dismiss(attempt);
    const ending = attempt.phase === Phase.Ended ? Ending.Normal : undefined;
    if (succeeded) {
      // Recorded before any user code runs, which could otherwise cancel a task that has finished.
      this.record(job, State.Succeeded, value);
      attempts.tellGates(attempt, 'success', undefined, ending);
      return this.announce(job, value);
    }
    this.judged = job;
    const thrown = attempts.tellGates(attempt, 'failure', value, ending);
    if (thrown && !Object.is(thrown.error, value)) this.settle(job, State.Failed, thrown.error);
    else this.retryOrFail(job, value);
    this.judged = undefined;
  };

  /** A running job's attempt has failed. */
  private retryOrFail(job: Job, error: unknown): void {
    const { counts, events, queue, status } = this;
    const { attempt, extras } = job;
    const mayRetry = (): boolean => !isSettled(job) && (status.closing ?? 'drain') === 'drain';
    let delay: number | undefined;
    try {
      if (mayRetry()) delay = extras?.schedule?.next(error, extras.attempts);
    } catch (thrown) {
      return void this.settle(job, State.Failed, thrown);
    }
    // The retry's own hooks may have cancelled the task, or closed the pool.
    if (delay === undefined || !mayRetry()) return void this.settle(job, State.Failed, error);

    extras!.value = error;
    counts.retries++;
    if (attempt?.phase === Phase.Running) this.stop(attempt, error);
    queue.addForRetry(job, delay);
    if (attempt) this.abort(attempt, error);
    if (!isSettled(job))
      events.emitForJob('retry', job, { error, attempt: extras!.attempts, delay });
    job.observer?.onRetry?.(job);
  }

  /** Counts an attempt. The first ends the `queueTimeout`, and begins the retry's schedule. */
  private count(job: Job): number {
    const { deadlines } = this;
    const extras = extrasOf(job);
    if (extras.attempts === 0) {
      deadlines.cancel(extras.expiry);
      extras.schedule = job.settings.retry?.start();
      extras.expiry = deadlines.set(extras.schedule?.remaining() ?? Infinity, this.giveUp, job);
    }
    return ++extras.attempts;
  }

  /** Takes a job from wherever it waits, and stops its attempt. */
  private withdraw(job: Job, to: Settled, reason: unknown): void {
    const { state, attempt } = job;
    if (state === State.Blocked) this.admission.unblock(job);
    else if (state !== State.Running && state !== State.New) this.queue.remove(job, reason);
    if (attempt === undefined) return;
    // A hold outlives its own attempt's outcome, but not a task that is then given up.
    const ownOutcome =
      attempt.phase === Phase.Holding && state === State.Running && to !== State.Cancelled;
    if (attempt.phase !== Phase.Stopping && !ownOutcome) this.stop(attempt, reason);
    // An attempt that goes on may yet be asked for its task, which needs the outcome.
    extrasOf(job);
  }

  private closeExtras(job: Job, extras: Extras, value: unknown): void {
    const { deadlines, ids } = this;
    extras.value = value;
    extras.unwatch?.();
    deadlines.cancel(extras.delayEnd);
    deadlines.cancel(extras.expiry);
    deadlines.cancel(extras.keepAlive);
    ids.release(job);
    extras.handle?.settle();
  }

  private stop(attempt: Attempt, reason: unknown): void {
    this.attempts.stop(attempt);
    this.queue.loans?.borrower.onStop(attempt.job.fn, reason);
  }

  /** Tells a stopping attempt to stop. */
  private abort(attempt: Attempt, reason: unknown): void {
    if (attempt.phase !== Phase.Stopping || attempt.aborter?.aborted) return;
    this.attempts.tellGates(attempt, 'cancelled', undefined);
    this.parking.interrupt(attempt, reason);
    attempt.needAborter().abort(reason);
  }

  private endObserver(job: Job): void {
    const { observer } = job;
    job.observer = undefined;
    observer?.onEnd?.(job);
  }

  /** The retry's `deadline` has passed. */
  private readonly giveUp = (job: Job): void => {
    if (job.state !== State.Running) return void this.settle(job, State.Failed, job.extras!.value);
    const error = new TimeoutError('The task passed its retry deadline');
    this.onInterrupt(job.attempt!, 'timeout', error, true);
  };

  private emit(job: Job, value: unknown): void {
    const { events } = this;
    const succeeded = job.state === State.Succeeded;
    const name = succeeded ? 'succeeded' : job.state === State.Failed ? 'failed' : 'cancelled';
    if (job.state === State.Rejected || job.extras?.joined || !events.has(name)) return;
    // A listener's handle may be the job's first, so `record` may have had nowhere to keep this.
    extrasOf(job).value = value;
    const task = events.handleOf(job);
    events.emit(name, succeeded ? { task, result: value } : { task, error: value });
  }
}

/** Resolving a promise with this rejects it, one microtask later. */
function rejection(error: unknown): object {
  return { then: (_: unknown, reject: (error: unknown) => void) => reject(error) };
}
