import { captureContext } from '@weir/core';
import { type Attempt, Phase } from './attempt.js';
import type { Engine } from './engine.js';
import { type Job, type Observer, State } from './job.js';

/**
 * Short cuts through the stages, for what a pool does most. Each applies only where the steps it
 * skips would do nothing, and otherwise returns false, which leaves the job to the stages.
 */
export class Express {
  private readonly engine: Engine;
  private readonly queuesFreely: boolean;

  constructor(engine: Engine) {
    const { queueSize, whenFull, tasks } = engine.settings;
    this.engine = engine;
    this.queuesFreely =
      queueSize === Infinity && whenFull === 'wait' && tasks.queueTimeout === Infinity;
  }

  /** Starts a job that has nothing to wait for, or to be ordered by. */
  start(job: Job): boolean {
    const { attempts, clock, counts, dispatcher, lifecycle, limit, workers } = this.engine;
    if (attempts.busy >= limit.value || counts.waiting > 0 || attempts.launching) return false;
    if (!this.open || job.settings.retry !== undefined || job.settings.delay > 0) return false;
    const worker = clock.allowsStart() ? workers.take() : undefined;
    if (worker === undefined) return false;

    dispatcher.hold();
    lifecycle.markBusy();
    job.observer?.onAccept?.(job);
    attempts.start(job, worker, undefined);
    dispatcher.release();
    return true;
  }

  /** Queues a job that was given no options, when every worker is busy. */
  enqueue(job: Job): boolean {
    const { attempts, counts, limit, queue, settings } = this.engine;
    if (attempts.busy < limit.value || !this.queuesFreely || !this.open) return false;
    if (settings.context) job.context = captureContext();
    counts.move(job, State.Queued);
    queue.line.push(job);
    return true;
  }

  /** Puts the worker of a plain job that has succeeded straight back to work. */
  succeed(attempt: Attempt, value: unknown): boolean {
    if (attempt.phase !== Phase.Running || !isPlain(attempt.job) || !this.open) return false;
    // Both ways reuse the attempt, and a signal that has been read belongs to whoever read it.
    if (attempt.aborter !== undefined) return false;
    const { observer } = attempt.job;
    return observer === undefined
      ? this.handOver(attempt, value)
      : this.carryOn(attempt, observer, value);
  }

  private handOver(attempt: Attempt, value: unknown): boolean {
    const { attempts, clock, counts, dispatcher, limit, queue } = this.engine;
    const { job, worker } = attempt;
    const next = queue.line.peek();
    if (next === undefined || !isPlain(next) || !this.queuesFreely) return false;
    if (attempts.busy !== limit.value || !clock.allowsStart()) return false;

    worker.succeeded++;
    counts.move(job, State.Succeeded);
    dispatcher.hold();
    job.resolve!(value);
    job.attempt = job.fn = job.context = job.resolve = undefined;
    queue.line.take(next);
    counts.move(next, State.Running);
    attempt.job = next;
    attempts.launch((next.attempt = attempt));
    dispatcher.releaseUnchanged();
    return true;
  }

  private carryOn(attempt: Attempt, observer: Observer, value: unknown): boolean {
    const { attempts, clock, counts } = this.engine;
    if (observer.carryOn === undefined) return false;
    const fn = counts.waiting === 0 && clock.allowsStart() ? observer.carryOn(value) : undefined;
    if (fn === undefined) return false;
    attempt.job.fn = fn;
    attempts.launch(attempt);
    return true;
  }

  private get open(): boolean {
    const { counts, events, lifecycle, parking, simple } = this.engine;
    return (
      simple &&
      events.size === 0 &&
      lifecycle.state === 'running' &&
      counts.stopping + parking.size === 0
    );
  }
}

function isPlain({ extras, settings }: Job): boolean {
  return extras === undefined && settings.retry === undefined && settings.runTimeout === Infinity;
}
