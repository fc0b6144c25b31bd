import { captureContext, now, TimeoutError } from '@weir/core';
import type { Engine } from './engine.js';
import { extrasOf, type Job, State } from './job.js';
import type { Line } from './line.js';

/** Stage 2: holds accepted jobs until their time, and then their turn, has come. */
export class Queue {
  readonly line: Line;
  readonly #engine: Engine;
  /** Jobs that are delayed or backing off, and so not yet in line. */
  readonly #resting = new Set<Job>();
  #mixed = false;

  constructor(engine: Engine) {
    this.#engine = engine;
    const { order, agingInterval } = engine.settings;
    // A sampled time can only make a job look older. That could let it overtake a job of another
    // priority too soon, so it serves only while there has been none.
    const clock = (): number => Math.floor(this.#mixed ? now() : engine.clock.sample());
    this.line = engine.newLine(
      order === 'lifo' ? { newestFirst: true } : { agingInterval, now: clock },
      order === 'fair',
    );
  }

  /** Next first. */
  jobs(): Job[] {
    const due = (job: Job): number => job.extras!.pause?.key ?? Number.MAX_VALUE;
    return [...this.line.toArray(), ...[...this.#resting].sort((a, b) => due(a) - due(b))];
  }

  /** Starts what counts from the call, whether the job is accepted or blocked. */
  prepare(job: Job): void {
    if (this.#engine.settings.context) job.context = captureContext();
    if (job.settings.delay > 0) this.#pause(job, job.settings.delay);
    else this.#startQueueTimeout(job);
  }

  add(job: Job): void {
    if (job.extras?.paused) this.#rest(job, State.Delayed);
    else this.#enqueue(job, State.Queued);
  }

  addForRetry(job: Job, delay: number): void {
    this.#rest(job, State.Backoff);
    this.#pause(job, delay);
  }

  /** Puts a resting job in line, unless its delay or its last attempt has yet to end. */
  wake(job: Job): void {
    if (job.extras!.paused || job.attempt) return;
    this.#resting.delete(job);
    this.#enqueue(job, job.state === State.Delayed ? State.Queued : State.Requeued);
  }

  reorder(job: Job): void {
    this.#mixed = true;
    this.line.reorder(job);
  }

  remove(job: Job): void {
    if (!this.#resting.delete(job)) this.line.remove(job);
  }

  readonly expire = (job: Job): void => {
    const message = `The task did not start within its queueTimeout of ${job.settings.queueTimeout} ms`;
    this.#engine.outcome.settle(job, State.Failed, new TimeoutError(message));
  };

  #enqueue(job: Job, state: State): void {
    this.#engine.counts.move(job, state);
    if (job.settings.priority !== 0) this.#mixed = true;
    this.line.push(job);
    if (this.#engine.timings) extrasOf(job).queuedAt = now();
  }

  #rest(job: Job, state: State): void {
    this.#engine.counts.move(job, state);
    this.#resting.add(job);
  }

  #pause(job: Job, delay: number): void {
    const extras = extrasOf(job);
    extras.paused = true;
    extras.pause = this.#engine.deadlines.set(delay, this.#onPauseEnd, job);
  }

  readonly #onPauseEnd = (job: Job): void => {
    job.extras!.paused = false;
    if (job.state !== State.Backoff) this.#startQueueTimeout(job);
    if (job.state === State.Blocked) this.#engine.admission.markReady(job);
    else this.wake(job);
    this.#engine.dispatcher.advance();
  };

  #startQueueTimeout(job: Job): void {
    const { queueTimeout } = job.settings;
    if (queueTimeout === Infinity) return;
    extrasOf(job).expiry = this.#engine.deadlines.set(queueTimeout, this.expire, job);
  }
}
