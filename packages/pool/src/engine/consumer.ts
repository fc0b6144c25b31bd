import {
  captureContext,
  checkDuration,
  checkFunction,
  checkKeys,
  CircuitOpenError,
  ClosedError,
  type Deadline,
  defer,
  invalid,
  runInContext,
  type Unwatch,
  watchAbort,
} from '@weir/core';
import { exponential } from '@weir/retry';
import type { ConsumeOptions, Delivery, Source } from '../api/source.js';
import type { TaskContext } from '../api/task.js';
import { IfFull } from './admission.js';
import type { Engine } from './engine.js';
import { isSettled, type Job, makeJob, State } from './job.js';
import { TASK_ALIASES, type TaskSettings, taskSettings } from './task-settings.js';

export type Handler<J, R> = (job: J, context: TaskContext<R>) => unknown;

/** Feeds a pool from a source, one job at a time and only when that job could start. */
export class PullLoop<J> {
  readonly #engine: Engine;
  readonly #source: Source<J>;
  readonly #handler: Handler<J, unknown>;
  readonly #settings: TaskSettings;
  readonly #context = captureContext();
  readonly #backoff = exponential({ max: 5000, jitter: 'equal' });
  readonly #stopper = new AbortController();
  readonly #done = defer();
  readonly #jobs = new Set<Job>();
  #unwatch: Unwatch | undefined;
  /** The job that was pulled and has yet to start. */
  #held: Job | undefined;
  /** Waiting for the source or the breaker. */
  #waiting = false;
  #rest: Deadline | undefined;
  #failures = 0;
  #reports = 0;
  #exhausted = false;
  #closed = false;

  constructor(
    engine: Engine,
    source: Source<J>,
    handler: Handler<J, unknown>,
    options: ConsumeOptions = {},
  ) {
    if (typeof source?.next !== 'function')
      throw invalid('source', 'an object with next()', source);
    checkKeys('consume', options, ['priority', 'retry', 'runTimeout', 'signal'], TASK_ALIASES);
    this.#engine = engine;
    this.#source = source;
    this.#handler = checkFunction('handler', handler);
    this.#settings = taskSettings(options, engine.settings.tasks);
  }

  get done(): Promise<void> {
    return this.#done.promise;
  }

  start(): void {
    const { consumers, dispatcher, lifecycle } = this.#engine;
    const { signal } = this.#settings;
    if (lifecycle.closing || signal?.aborted) return this.#done.resolve();
    this.#unwatch = watchAbort(signal, (reason) => this.#abort(reason));
    consumers.add(this as PullLoop<unknown>);
    dispatcher.advance();
  }

  async close(options: { timeout?: number | undefined } = {}): Promise<void> {
    checkKeys('close', options, ['timeout']);
    const { timeout = Infinity } = options;
    const { deadlines } = this.#engine;
    const error = closedError();
    const deadline = deadlines.set(checkDuration('timeout', timeout), () => this.#abort(error));
    this.#closed = true;
    this.#cancel((job) => job.state !== State.Running, error);
    await this.done;
    deadlines.cancel(deadline);
  }

  stopPulling(): void {
    this.#engine.deadlines.cancel(this.#rest);
    this.#stopper.abort(closedError());
  }

  /** Called after each round of dispatch. */
  review(): void {
    const { attempts, consumers, lifecycle, limit, queue, settings } = this.#engine;
    const { signal } = this.#stopper;
    if (signal.aborted || this.#exhausted) {
      if (this.#jobs.size + this.#reports > 0) return;
      consumers.delete(this as PullLoop<unknown>);
      this.#unwatch?.();
      return this.#done.resolve();
    }
    if (this.#waiting || this.#held || this.#rest || lifecycle.paused) return;
    // Counting the reports keeps a source whose acks are slow from piling them up.
    if (attempts.busy + queue.line.startable >= limit.value || this.#reports > limit.value) return;
    this.#waiting = true;
    void runInContext(
      this.#context,
      settings.breaker?.available === 0 ? this.#awaitBreaker : this.#pull,
      signal,
    );
  }

  readonly #awaitBreaker = async (signal: AbortSignal): Promise<void> => {
    try {
      await this.#engine.settings.breaker!.ready({ signal });
    } catch (error) {
      this.#backOff(error);
    }
    this.#waiting = false;
    this.#engine.dispatcher.advance();
  };

  readonly #pull = async (signal: AbortSignal): Promise<void> => {
    const { dispatcher, queue } = this.#engine;
    try {
      const delivery = await this.#source.next({
        signal,
        get openings() {
          return Math.max(0, dispatcher.openings() - queue.line.startable);
        },
      });
      if (delivery === undefined) this.#exhausted = true;
      else if (signal.aborted) void this.#report(() => delivery.requeue());
      else this.#submit(delivery);
    } catch (error) {
      this.#backOff(error);
    }
    this.#waiting = false;
    this.#engine.dispatcher.advance();
  };

  #submit(delivery: Delivery<J>): void {
    if (typeof delivery?.ack !== 'function')
      throw invalid("A source's job", 'a Delivery', delivery);
    let settings: TaskSettings;
    try {
      settings = taskSettings({ signal: delivery.signal, data: delivery.job }, this.#settings);
    } catch (badSignal) {
      void this.#report(() => delivery.requeue());
      throw badSignal;
    }
    const job = makeJob((context) => this.#handler(delivery.job, context), settings);
    let started = false;
    const leaveHold = (): void => {
      if (this.#held === job) this.#held = undefined;
    };
    job.observer = {
      signal: this.#settings.signal,
      onStart: () => {
        started = true;
        this.#failures = 0;
        leaveHold();
      },
      onRetry: () => {
        leaveHold();
        if (this.#closed)
          this.#engine.outcome.settle(job, State.Cancelled, this.#stopper.signal.reason);
      },
      onSettle: ({ state }, value) => {
        leaveHold();
        this.#jobs.delete(job);
        const failed = state === State.Failed;
        // A job that never ran is not to blame: the pool could not serve it, and may fail the next.
        if (failed && !started && !(value instanceof CircuitOpenError)) this.#backOff(value);
        // Its signal had already aborted, and the source may hand it straight back.
        if (state === State.Rejected) this.#restAWhile();
        void this.#report(() => {
          if (state === State.Succeeded) return delivery.ack(value);
          return failed && started ? delivery.fail(value) : delivery.requeue();
        });
      },
    };
    this.#jobs.add((this.#held = job));
    this.#engine.admission.offer(job, IfFull.Enter);
  }

  async #report(send: () => Promise<void>): Promise<void> {
    this.#reports++;
    try {
      await send();
    } catch (error) {
      this.#engine.events.emit('error', error);
    }
    this.#reports--;
    this.#engine.dispatcher.advance();
  }

  #backOff(error: unknown): void {
    if (this.#stopper.signal.aborted) return;
    this.#restAWhile();
    this.#engine.events.emit('error', error);
  }

  #restAWhile(): void {
    const { deadlines, dispatcher } = this.#engine;
    this.#rest ??= deadlines.set(this.#backoff(++this.#failures, 0), () => {
      this.#rest = undefined;
      dispatcher.advance();
    });
  }

  #abort(reason: unknown): void {
    this.#cancel(() => true, reason);
  }

  #cancel(which: (job: Job) => boolean, reason: unknown): void {
    const { dispatcher, outcome } = this.#engine;
    dispatcher.hold();
    this.stopPulling();
    const jobs = [...this.#jobs].filter((job) => !isSettled(job) && which(job));
    outcome.settleAll(jobs, State.Cancelled, reason);
    dispatcher.release();
  }
}

function closedError(): ClosedError {
  return new ClosedError('The consumer was closed');
}
