import { captureContext, Deadlines, now, runInContext, TimeoutError } from '@weir/core';
import type { AttemptEvent, Interceptor } from '../api/observation.js';
import type { TaskContext, TaskFn } from '../api/task.js';
import type { Counts } from '../task/counts.js';
import type { Events } from '../task/events.js';
import { type Attempt, Phase } from '../task/job.js';
import type { Ending, Outcome } from '../task/permit.js';
import type { PoolSettings } from '../task/pool-settings.js';
import { Histogram } from './histogram.js';

/** How attempts tell of what happens to them. */
export interface AttemptListener {
  /** The function of a running attempt has returned or thrown. */
  onResult(attempt: Attempt, succeeded: boolean, value: unknown): void;
  /** An attempt ran out of time, or lost a permit. */
  onInterrupt(attempt: Attempt, outcome: Outcome, error: unknown): void;
  /** An attempt that was stopping or holding is over. */
  onLateEnd(attempt: Attempt, abandoned: boolean): void;
}

/** Runs attempts, and keeps each one's permits until it has really ended. */
export class Attempts {
  /** Replaced, never changed, so an attempt keeps those that it started with. */
  interceptors: readonly Interceptor[] = [];
  readonly holding = new Set<Attempt>();
  /** Grace periods hold the process open only while something waits for their end. */
  readonly gracePeriods = new Deadlines(false);
  readonly timings: { wait: Histogram; run: Histogram } | undefined;
  /** Set once, by whoever decides what becomes of jobs. */
  listener!: AttemptListener;

  constructor(
    private readonly settings: PoolSettings,
    private readonly counts: Counts,
    private readonly deadlines: Deadlines,
    private readonly events: Events,
    private readonly newContext: (attempt: Attempt) => TaskContext<unknown>,
  ) {
    if (settings.timings) this.timings = { wait: new Histogram(), run: new Histogram() };
  }

  start(attempt: Attempt): void {
    attempt.job.attempt = attempt.worker.attempt = attempt;
    runInContext(attempt.job.context, this.call, attempt);
  }

  /** Keeps the attempt from ending until `until` has settled. */
  hold(attempt: Attempt, until: PromiseLike<unknown>): void {
    const onSettled = (): void => this.countDown(attempt);
    attempt.pending++;
    Promise.resolve(until).then(onSettled, onSettled);
  }

  /** Notes that a running attempt's function has ended. Runs no user code. */
  conclude(attempt: Attempt, succeeded: boolean): void {
    if (succeeded) attempt.worker.succeeded++;
    else attempt.worker.failed++;
    if (--attempt.pending === 0) return this.end(attempt);
    attempt.phase = Phase.Holding;
    this.holding.add(attempt);
    this.counts.linger(attempt.job, 'holding', 1);
  }

  /** Disowns an attempt. Runs no user code: `abort` does that, once the job has moved on. */
  stop(attempt: Attempt): void {
    if (attempt.phase >= Phase.Stopping) return;
    const { counts, deadlines, settings } = this;
    const { job } = attempt;
    if (this.holding.delete(attempt)) counts.linger(job, 'holding', -1);
    attempt.phase = Phase.Stopping;
    counts.linger(job, 'stopping', 1);
    deadlines.cancel(attempt.deadline);
    // A map or a group waits for the end of every attempt.
    const timer = job.observer?.onEnd ? deadlines : this.gracePeriods;
    attempt.deadline = timer.set(settings.gracePeriod, this.abandon, attempt);
  }

  /** Marks the attempt as over. Runs no user code: `tellGates` then frees its permits. */
  end(attempt: Attempt): void {
    const { counts, deadlines } = this;
    const { job, phase } = attempt;
    if (phase !== Phase.Running) {
      counts.linger(job, this.holding.delete(attempt) ? 'holding' : 'stopping', -1);
      this.gracePeriods.cancel(attempt.deadline);
    }
    deadlines.cancel(attempt.deadline);
    attempt.phase = Phase.Ended;
    job.attempt = undefined;
    if (!attempt.parked) attempt.worker.attempt = undefined;
  }

  /**
   * Reports the outcome, unless that has been done, and with an `ending` releases the permits too.
   * Gives what a gate threw on hearing of a failure, as a breaker's `isFailure` may.
   */
  tellGates(
    attempt: Attempt,
    outcome: Outcome,
    error: unknown,
    ending?: Ending,
  ): { error: unknown } | undefined {
    const release = attempt.parked ? undefined : ending;
    // The limit goes first, so that its count is right before any user code runs.
    if (release !== undefined) attempt.limit.release();
    if (this.timings !== undefined && !attempt.reported && outcome !== 'cancelled') {
      this.timings.run.record(now() - attempt.startedAt);
    }
    const thrown =
      attempt.permits.length > 0 ? this.tellPermits(attempt, outcome, error, ending) : undefined;
    attempt.reported = true;
    if (release !== undefined) attempt.worker.release(release);
    return thrown;
  }

  private tellPermits(
    attempt: Attempt,
    outcome: Outcome,
    error: unknown,
    ending: Ending | undefined,
  ): { error: unknown } | undefined {
    const { permits, reported, parked } = attempt;
    let thrown: { error: unknown } | undefined;
    // Set before any report, whose user code may cancel the task and so come back here.
    attempt.reported = true;
    for (const permit of permits) {
      try {
        if (!reported) permit.report?.(outcome, error, ending !== undefined && !parked);
        if (ending !== undefined) permit.release?.(ending);
      } catch (fault) {
        if (outcome === 'failure' && thrown === undefined) thrown = { error: fault };
        else this.events.emitError(fault);
      }
    }
    return thrown;
  }

  describe({ job, number, worker }: Attempt): AttemptEvent {
    return { task: this.events.handleOf(job), attempt: number, workerId: worker.id };
  }

  private readonly call = (attempt: Attempt): void => {
    const { deadlines, events, newContext } = this;
    const { job } = attempt;
    const { fn, settings } = job;
    // A store that this attempt enters would otherwise be there for its retry.
    if (settings.retry !== undefined) job.context &&= captureContext();
    if (settings.runTimeout !== Infinity) {
      attempt.deadline = deadlines.set(settings.runTimeout, this.onRunTimeout, attempt);
    }
    if (attempt.permits.length > 0) this.watchPermits(attempt);
    if (this.timings !== undefined) {
      attempt.startedAt = now();
      this.timings.wait.record(attempt.startedAt - job.extras!.queuedAt);
    }
    if (events.has('started')) {
      events.emit('started', this.describe(attempt));
      if (attempt.phase !== Phase.Running) return this.countDown(attempt);
    }

    const context = newContext(attempt);
    const result =
      this.interceptors.length === 0
        ? promiseOf(fn!, context)
        : this.intercept(attempt, fn!, context);
    // Bound functions are quicker to make and to call than closures.
    result.then(
      this.onSettled.bind(this, attempt, true),
      this.onSettled.bind(this, attempt, false),
    );
    job.observer?.onStart?.(job);
  };

  private intercept(
    attempt: Attempt,
    fn: TaskFn<unknown, unknown>,
    context: TaskContext<unknown>,
  ): Promise<unknown> {
    const description = this.describe(attempt);
    const innermost = (): Promise<unknown> => {
      if (attempt.phase !== Phase.Running) {
        return Promise.reject(attempt.aborter?.reason ?? new TypeError('The attempt has ended'));
      }
      const result = promiseOf(fn, context);
      // An interceptor may settle first, and a limit counts the work.
      this.hold(attempt, result);
      return result;
    };
    return this.interceptors.reduceRight<() => Promise<unknown>>(
      (run, interceptor) => () => promiseOf((next) => interceptor(description, next), run),
      innermost,
    )();
  }

  private watchPermits(attempt: Attempt): void {
    for (const permit of attempt.permits) {
      // The service is not to blame, so the gates hear of it as of a cancellation.
      permit.onLost?.((reason) => this.listener.onInterrupt(attempt, 'cancelled', reason));
    }
  }

  private onSettled(attempt: Attempt, succeeded: boolean, value: unknown): void {
    if (attempt.phase === Phase.Running) this.listener.onResult(attempt, succeeded, value);
    else this.countDown(attempt);
  }

  private countDown(attempt: Attempt): void {
    if (--attempt.pending > 0 || attempt.phase === Phase.Ended) return;
    this.listener.onLateEnd(attempt, false);
  }

  private readonly onRunTimeout = (attempt: Attempt): void => {
    const message = `The task passed its runTimeout of ${attempt.job.settings.runTimeout} ms`;
    this.listener.onInterrupt(attempt, 'timeout', new TimeoutError(message));
  };

  private readonly abandon = (attempt: Attempt): void => this.listener.onLateEnd(attempt, true);
}

/** Even a plain value or a throw comes in a microtask, so that every task ends the same way. */
function promiseOf<A>(fn: (argument: A) => unknown, argument: A): Promise<unknown> {
  try {
    return Promise.resolve(fn(argument));
  } catch (error) {
    return Promise.reject(error);
  }
}
