import { TimeoutError } from '@weir/core';
import type { Engine } from './engine.js';
import { extrasOf, isSettled, type Job, State } from './job.js';

type Settled = State.Succeeded | State.Failed | State.Cancelled | State.Rejected;

/** Stage 6: settles a job, or sends it round again. */
export class Outcome {
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Settles a job wherever it is. Returns false if it had already settled. */
  settle(job: Job, state: Settled, value: unknown): boolean {
    if (isSettled(job)) return false;
    this.#engine.dispatcher.hold();
    this.record(job, state, value);
    this.announce(job, value);
    this.#engine.dispatcher.release();
    return true;
  }

  /** Settles them all before any listener runs. Returns how many there were. */
  settleAll(jobs: Job[], state: Settled, error: unknown): number {
    this.#engine.dispatcher.hold();
    for (const job of jobs) this.record(job, state, error);
    for (const job of jobs) this.announce(job, error);
    this.#engine.dispatcher.release();
    return jobs.length;
  }

  /** The first half of settling: all the change of state, and no user code. */
  record(job: Job, state: Settled, value: unknown): void {
    const engine = this.#engine;
    const from = job.state;
    if (from === State.Running) {
      if (job.attempt !== undefined) engine.attempts.stop(job.attempt);
    } else if (from === State.Blocked) engine.admission.unblock(job);
    else if (from !== State.New) engine.queue.remove(job);
    engine.counts.move(job, from <= State.Blocked ? State.Rejected : state);

    // An attempt that is stopping may yet be asked for its task, which needs the outcome.
    const extras = job.attempt ? extrasOf(job) : job.extras;
    if (extras !== undefined) {
      extras.value = value;
      extras.unwatch?.();
      engine.deadlines.cancel(extras.pause);
      engine.deadlines.cancel(extras.expiry);
      engine.admission.spare(job);
      engine.ids.release(job);
      extras.handle?.settle();
    }
    job.resolve?.(job.state === State.Succeeded ? value : rejection(value));
    // A handle may outlive its task by far, and must not keep the task's closure alive.
    job.fn = job.context = job.resolve = undefined;
  }

  /** The second half: tells the attempt, the listeners and the observer. */
  announce(job: Job, value: unknown): void {
    const { attempts, events } = this.#engine;
    const { attempt, observer, state } = job;
    if (attempt !== undefined) attempts.signal(attempt, value);
    if (events.size > 0 && state !== State.Rejected) this.#emit(job, value);
    if (observer === undefined) return;
    observer.onSettle(job, value);
    if (attempt === undefined) observer.onEnd?.(job);
  }

  /** A running job's attempt has failed. */
  retryOrFail(job: Job, error: unknown): void {
    const { attempts, counts, lifecycle, queue } = this.#engine;
    const { attempt, extras } = job;
    const mayRetry = (): boolean => !isSettled(job) && (!lifecycle.closing || lifecycle.draining);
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
    if (attempt) attempts.stop(attempt);
    queue.addForRetry(job, delay);
    attempts.signal(attempt, error);
    if (!isSettled(job))
      this.#engine.emitForJob('retry', job, { error, attempt: extras!.attempts, delay });
    job.observer?.onRetry?.(job);
  }

  /** The retry's `deadline` has passed. */
  readonly giveUp = (job: Job): void => {
    if (job.state !== State.Running) return void this.settle(job, State.Failed, job.extras!.value);
    const error = new TimeoutError('The task passed its retry deadline');
    this.#engine.attempts.timeOut(job.attempt!, error, true);
  };

  #emit(job: Job, value: unknown): void {
    const succeeded = job.state === State.Succeeded;
    const name = succeeded ? 'succeeded' : job.state === State.Failed ? 'failed' : 'cancelled';
    if (!this.#engine.events.has(name)) return;
    // A listener's handle may be the job's first, so `record` may have had nowhere to keep this.
    extrasOf(job).value = value;
    this.#engine.emitForJob(name, job, succeeded ? { result: value } : { error: value });
  }
}

/** Resolving a promise with this rejects it, one microtask later. */
function rejection(error: unknown): object {
  return { then: (_: unknown, reject: (error: unknown) => void) => reject(error) };
}
