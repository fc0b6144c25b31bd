import { captureContext } from '@weir/core';
import { Attempt, Phase } from './attempt.js';
import type { Engine } from './engine.js';
import { type Job, State } from './job.js';

/**
 * Short cuts through the stages, for the three things a pool does most. Each applies only where the
 * steps it skips would do nothing, and otherwise returns false having changed nothing.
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

  /** Settles a plain job that has succeeded, and gives its worker straight to the next one. */
  handOver(attempt: Attempt, value: unknown): boolean {
    const { attempts, clock, counts, dispatcher, limit, queue } = this.engine;
    const { job, worker } = attempt;
    const next = queue.line.peek();
    if (next === undefined || !isPlain(next) || !isPlain(job) || !this.open) return false;
    if (attempt.phase !== Phase.Running || attempts.busy !== limit.value) return false;
    if (!clock.allowsStart()) return false;

    attempt.phase = Phase.Ended;
    worker.succeeded++;
    counts.move(job, State.Succeeded);
    dispatcher.hold();
    job.resolve!(value);
    job.attempt = job.fn = job.context = job.resolve = job.reject = undefined;
    queue.line.take(next);
    counts.move(next, State.Running);
    attempts.launch((worker.attempt = next.attempt = new Attempt(next, 1, worker, undefined)));
    dispatcher.release();
    return true;
  }

  private get open(): boolean {
    const { counts, events, lifecycle, parking, simple } = this.engine;
    return (
      simple &&
      !events.active &&
      lifecycle.state === 'running' &&
      counts.stopping + parking.size === 0
    );
  }
}

function isPlain({ extras, observer, settings }: Job): boolean {
  return (
    extras === undefined &&
    observer === undefined &&
    settings.retry === undefined &&
    settings.runTimeout === Infinity
  );
}
