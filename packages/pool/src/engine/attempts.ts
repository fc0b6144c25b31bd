import { Deadlines, now, runInContext, TimeoutError } from '@weir/core';
import type { ScalingSample } from '../scaling/policy.js';
import { Attempt, Phase } from './attempt.js';
import type { Engine } from './engine.js';
import type { Ticket } from './gates.js';
import { extrasOf, isSettled, type Job, State } from './job.js';
import { AttemptContext } from './task-context.js';
import type { Relay, Worker } from './worker.js';

/** Stage 5: runs attempts, and keeps each one's worker and key until it has really ended. */
export class Attempts {
  /** Workers in use. A stopping attempt counts, and a parked one does not. */
  busy = 0;
  /** Whether a task's function is on the stack. */
  launching = false;
  /** Grace periods hold the process open only while something waits for their end. */
  readonly gracePeriods = new Deadlines(false);
  private readonly engine: Engine;
  private readonly timed: boolean;
  /** The job whose attempt has failed, while hooks decide what becomes of it. It has no worker. */
  private judged: Job | undefined;

  constructor(engine: Engine) {
    this.engine = engine;
    this.timed = engine.settings.timings || engine.settings.scaling !== undefined;
  }

  /** The jobs that are running. */
  jobs(): Job[] {
    const { parking, workers } = this.engine;
    const jobs = [...[...workers.live].map((worker) => worker.attempt), ...parking.attempts()]
      .filter((attempt) => attempt?.phase === Phase.Running)
      .map((attempt) => attempt!.job);
    if (this.judged?.state === State.Running) jobs.push(this.judged);
    return jobs;
  }

  start(job: Job, worker: Worker, ticket: Ticket | undefined): void {
    const attempt = new Attempt(job, this.begin(job), worker, ticket);
    job.attempt = attempt;
    this.occupy(attempt, worker);
    this.launch(attempt);
  }

  launch(attempt: Attempt): void {
    this.launching = true;
    runInContext(attempt.job.context, this.call, attempt);
    this.launching = false;
  }

  /** An attempt that a gate turned away fails without running. */
  refuse(job: Job, error: unknown): void {
    this.begin(job);
    this.judged = job;
    runInContext(job.context, () => this.engine.outcome.retryOrFail(job, error), undefined);
    this.judged = undefined;
  }

  occupy(attempt: Attempt, worker: Worker): void {
    attempt.worker = worker;
    worker.attempt = attempt;
    this.busy++;
    this.engine.keys?.count(attempt.job.settings.key, 1);
  }

  vacate(attempt: Attempt): void {
    attempt.worker.attempt = undefined;
    this.busy--;
    this.engine.keys?.count(attempt.job.settings.key, -1);
  }

  /** Disowns a running attempt. Runs no user code: `signal` does that, once the job has moved on. */
  stop(attempt: Attempt): void {
    if (attempt.phase !== Phase.Running) return;
    const { counts, deadlines, settings } = this.engine;
    attempt.phase = Phase.Stopping;
    counts.stopping++;
    deadlines.cancel(attempt.deadline);
    // A map or a group waits for the end of every attempt.
    const timer = attempt.job.observer?.onEnd ? deadlines : this.gracePeriods;
    attempt.deadline = timer.set(settings.gracePeriod, this.abandon, attempt);
  }

  /** Tells a stopping attempt to stop. */
  signal(attempt: Attempt | undefined, reason: unknown): void {
    if (attempt?.phase !== Phase.Stopping || attempt.aborter?.aborted) return;
    attempt.ticket?.ignore();
    this.engine.parking.interrupt(attempt, reason);
    attempt.needAborter().abort(reason);
  }

  /** Fails a running attempt. If `final`, no retry follows. */
  timeOut(attempt: Attempt, error: TimeoutError, final: boolean): void {
    const { dispatcher, outcome } = this.engine;
    dispatcher.hold();
    if (this.timed) this.measure(attempt, 'timeout', this.busy);
    // With no error given, `isFailure` is not asked: a timeout always counts.
    if (attempt.ticket) this.tellBreaker(attempt.ticket, 'failure');
    if (final) outcome.settle(attempt.job, State.Failed, error);
    else outcome.retryOrFail(attempt.job, error);
    dispatcher.release();
  }

  /** Returns the number of the attempt. */
  private begin(job: Job): number {
    const { admission, counts, deadlines, outcome } = this.engine;
    const first = job.state !== State.Requeued;
    counts.move(job, State.Running);
    const { retry } = job.settings;
    if (job.extras === undefined && retry === undefined) return 1;

    const extras = extrasOf(job);
    if (first) {
      admission.spare(job);
      deadlines.cancel(extras.expiry);
      extras.schedule = retry?.start();
      extras.expiry = deadlines.set(extras.schedule?.remaining() ?? Infinity, outcome.giveUp, job);
    }
    return ++extras.attempts;
  }

  private readonly call = (attempt: Attempt): void => {
    const engine = this.engine;
    const { job } = attempt;
    const { fn, settings } = job;
    if (settings.runTimeout !== Infinity) {
      attempt.deadline = engine.deadlines.set(settings.runTimeout, this.onRunTimeout, attempt);
    }
    if (this.timed) {
      attempt.startedAt = now();
      engine.timings?.wait.record(attempt.startedAt - job.extras!.queuedAt);
    }
    if (engine.events.has('started')) {
      this.emit('started', attempt);
      if (attempt.phase !== Phase.Running) return this.endStopped(attempt);
    }

    const relay = (attempt.worker.relay ??= this.newRelay());
    relay.attempt = attempt;
    let result: Promise<unknown>;
    try {
      // Even a plain value ends its attempt in a microtask, so that every task ends the same way.
      result = Promise.resolve(fn!(new AttemptContext(engine, attempt)));
    } catch (error) {
      result = Promise.reject(error);
    }
    result.then(relay.onValue, relay.onError);
    job.observer?.onStart?.(job);
  };

  private newRelay(): Relay {
    const relay: Relay = {
      attempt: undefined,
      onValue: (value) => {
        if (!this.engine.express.succeed(relay.attempt!, value)) this.end(relay, true, value);
      },
      onError: (error) => this.end(relay, false, error),
    };
    return relay;
  }

  private end(relay: Relay, succeeded: boolean, value: unknown): void {
    const attempt = relay.attempt!;
    relay.attempt = undefined;
    if (attempt.phase !== Phase.Running) return this.endStopped(attempt);
    const { dispatcher, outcome, workers } = this.engine;
    const { job, worker } = attempt;
    const running = this.busy;
    dispatcher.hold();
    if (succeeded) worker.succeeded++;
    else worker.failed++;
    const hadWorker = this.detach(attempt);

    if (succeeded) {
      // Recorded before any user code runs, which could otherwise cancel a task that has finished.
      outcome.record(job, State.Succeeded, value);
      if (this.timed) this.measure(attempt, 'success', running);
      if (attempt.ticket) this.tellBreaker(attempt.ticket, 'success');
      if (hadWorker) workers.release(worker);
      outcome.announce(job, value);
    } else {
      this.judged = job;
      if (this.timed) this.measure(attempt, 'failure', running);
      const failure = judgeFailure(attempt, value);
      if (hadWorker) workers.release(worker);
      if (Object.is(failure, value)) outcome.retryOrFail(job, value);
      else outcome.settle(job, State.Failed, failure);
      this.judged = undefined;
    }
    dispatcher.release();
  }

  private endStopped(attempt: Attempt, abandoned = false): void {
    if (attempt.phase !== Phase.Stopping) return;
    const { counts, dispatcher, queue, workers } = this.engine;
    const { job } = attempt;
    const settled = isSettled(job);
    dispatcher.hold();
    counts.stopping--;
    this.gracePeriods.cancel(attempt.deadline);
    const hadWorker = this.detach(attempt);
    if (!settled) queue.wake(job);
    if (hadWorker) workers.discard(attempt.worker, abandoned);
    if (abandoned) this.emit('abandoned', attempt);
    if (settled) job.observer?.onEnd?.(job);
    dispatcher.release();
  }

  /** Returns whether the attempt had a worker. */
  private detach(attempt: Attempt): boolean {
    attempt.phase = Phase.Ended;
    attempt.job.attempt = undefined;
    this.engine.deadlines.cancel(attempt.deadline);
    const { parked } = attempt;
    if (parked) this.engine.parking.dismiss(attempt);
    else this.vacate(attempt);
    return !parked;
  }

  private readonly onRunTimeout = (attempt: Attempt): void => {
    const message = `The task passed its runTimeout of ${attempt.job.settings.runTimeout} ms`;
    this.timeOut(attempt, new TimeoutError(message), false);
  };

  private readonly abandon = (attempt: Attempt): void => this.endStopped(attempt, true);

  /** Either can open the breaker, which calls the user's `cooldown`. */
  private tellBreaker(ticket: Ticket, verdict: 'success' | 'failure'): void {
    try {
      ticket[verdict]();
    } catch (error) {
      this.engine.events.emit('error', error);
    }
  }

  private measure(attempt: Attempt, outcome: ScalingSample['outcome'], running: number): void {
    const duration = now() - attempt.startedAt;
    this.engine.timings?.run.record(duration);
    this.engine.limit.sample(duration, outcome, running);
  }

  private emit(name: 'started' | 'abandoned', { job, number, worker }: Attempt): void {
    this.engine.emitForJob(name, job, { attempt: number, workerId: worker.id });
  }
}

/** Tells the breaker. Returns the error, or what the breaker's `isFailure` threw in its place. */
function judgeFailure(attempt: Attempt, error: unknown): unknown {
  try {
    attempt.ticket?.failure(error);
    return error;
  } catch (thrown) {
    return thrown;
  }
}
