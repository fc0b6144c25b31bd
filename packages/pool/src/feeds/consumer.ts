import {
  abortReason,
  abortWith,
  CancelledError,
  type CapturedContext,
  captureContext,
  checkDuration,
  checkFunction,
  checkKeys,
  CircuitOpenError,
  ClosedError,
  type Deadline,
  Deadlines,
  defer,
  noop,
  invalid,
  runInContext,
  type Unwatch,
  watchAbort,
} from '@weir/core';
import { exponential } from '@weir/retry';
import type { ConsumeOptions, Delivery, Source, SourceContext } from '../api/source.js';
import type { TaskContext } from '../api/task.js';
import { State } from '../task/counts.js';
import { IfFull, type Job, makeJob } from '../task/job.js';
import { TASK_ALIASES, type TaskSettings, taskSettings } from '../task/settings.js';
import type { Feed } from '../task/status.js';
import type { Port } from '../task/port.js';

export type Handler<J, R> = (job: J, context: TaskContext<R>) => unknown;

/** Feeds a pool from a source, and only with jobs that could start. */
export class PullLoop<J> implements Feed {
  readonly #port: Port;
  readonly #deadlines = new Deadlines();
  readonly #source: Source<J>;
  readonly #handler: Handler<J, unknown>;
  readonly #settings: TaskSettings;
  readonly #context = captureContext();
  readonly #backoff = exponential({ max: 5000, jitter: 'equal' });
  readonly #stopper = new AbortController();
  readonly #done = defer();
  readonly #jobs = new Set<Job>();
  /** The jobs that were pulled and have yet to leave the line for the first time. */
  readonly #fresh = new Set<Job>();
  #unwatch: Unwatch | undefined;
  #pulling = false;
  #rest: Deadline | undefined;
  #failures = 0;
  #reports = 0;
  #exhausted = false;
  #closed = false;

  constructor(
    port: Port,
    source: Source<J>,
    handler: Handler<J, unknown>,
    options: ConsumeOptions = {},
  ) {
    if (typeof source?.next !== 'function')
      throw invalid('source', 'an object with next()', source);
    checkKeys('consume', options, ['priority', 'retry', 'runTimeout', 'signal'], TASK_ALIASES);
    this.#port = port;
    this.#source = source;
    this.#handler = checkFunction('handler', handler);
    this.#settings = taskSettings(options, port.defaults);
  }

  get done(): Promise<void> {
    return this.#done.promise;
  }

  start(): void {
    const port = this.#port;
    const { signal } = this.#settings;
    if (port.status.closing || signal?.aborted) return this.#done.resolve();
    this.#unwatch = watchAbort(signal, (reason) => this.#stop(() => true, reason));
    port.step(() => port.feeds.add(this));
  }

  async close(options: { timeout?: number | undefined } = {}): Promise<void> {
    checkKeys('close', options, ['timeout']);
    const { timeout = Infinity } = options;
    const error = closedError();
    const abort = (): void => this.#stop(() => true, error);
    const deadline = this.#deadlines.set(checkDuration('timeout', timeout), abort);
    this.#closed = true;
    this.#stop(isWaiting, error);
    await this.done;
    this.#deadlines.cancel(deadline);
  }

  stopPulling(): void {
    this.#deadlines.cancel(this.#rest);
    abortWith(this.#stopper, closedError());
  }

  review(): void {
    const { feeds, load, status } = this.#port;
    this.#deadlines.revive();
    const paused = status.state === 'paused';
    const halted = load.halted;
    // A job that is kept while it cannot run is one that no other process can take. Behind an open
    // breaker a retry stays, or the job that opened it would never use up its attempts.
    if (paused) this.#giveBack([...this.#jobs].filter(isWaiting));
    else if (halted) this.#giveBack([...this.#fresh]);

    if (this.#stopper.signal.aborted || this.#exhausted) {
      if (this.#jobs.size + this.#reports > 0) return;
      feeds.delete(this);
      this.#unwatch?.();
      this.#done.resolve();
      // The pool may be waiting at a gate for this consumer alone.
      return this.#port.step(noop);
    }
    if (this.#pulling || this.#rest || paused || halted) return;
    // Jobs that wait only for the next time slice do not hold up a source that counts the openings.
    if (this.#fresh.size > 0 && !(this.#source.nextBatch && load.spare > 0)) return;
    // Counting the reports keeps a source whose acks are slow from piling them up.
    if (load.unclaimed === 0 || this.#reports > load.limit) return;
    this.#pulling = true;
    void runInContext(this.#context, this.#pull, this.#stopper.signal);
  }

  readonly #pull = async (signal: AbortSignal): Promise<void> => {
    const { load } = this.#port;
    const source = this.#source;
    const context: SourceContext = {
      signal,
      get openings() {
        return load.spare;
      },
    };
    let deliveries: Delivery<J>[] | undefined = [];
    try {
      const given = await (source.nextBatch ? source.nextBatch(context) : source.next(context));
      deliveries = given === undefined || Array.isArray(given) ? given : [given];
      // Asking again at once could spin.
      if (deliveries?.length === 0) this.#restAWhile();
    } catch (error) {
      this.#backOff(error);
    }
    this.#port.step(() => {
      this.#pulling = false;
      this.#exhausted = deliveries === undefined;
      for (const delivery of deliveries ?? []) {
        try {
          if (signal.aborted) void this.#report(() => delivery.requeue({ started: false }));
          else this.#submit(delivery);
        } catch (error) {
          this.#backOff(error);
        }
      }
    });
  };

  #submit(delivery: Delivery<J>): void {
    if (typeof delivery?.ack !== 'function')
      throw invalid("A source's job", 'a Delivery', delivery);
    let settings: TaskSettings;
    let context: CapturedContext | undefined;
    try {
      settings = taskSettings({ signal: delivery.signal, data: delivery.job }, this.#settings);
      delivery.enter?.(() => (context = captureContext()));
    } catch (fault) {
      void this.#report(() => delivery.requeue({ started: false }));
      throw fault;
    }
    const job = makeJob((context) => this.#handler(delivery.job, context), settings);
    let started = false;
    job.observer = {
      signal: this.#settings.signal,
      onStart: () => {
        started = true;
        this.#failures = 0;
        this.#fresh.delete(job);
      },
      onRetry: () => {
        this.#fresh.delete(job);
        if (this.#closed) this.#port.cancel([job], abortReason(this.#stopper.signal));
      },
      onSettle: ({ state }, value) => {
        this.#fresh.delete(job);
        this.#jobs.delete(job);
        const failed = state === State.Failed;
        // A job that never ran is not to blame: the pool could not serve it, and may fail the next.
        if (failed && !started && !(value instanceof CircuitOpenError)) this.#backOff(value);
        // Its signal had already aborted, and the source may hand it straight back.
        if (state === State.Rejected) this.#restAWhile();
        void this.#report(() => {
          if (state === State.Succeeded) return delivery.ack(value);
          return failed && started ? delivery.fail(value) : delivery.requeue({ started });
        });
      },
    };
    this.#jobs.add(job);
    this.#fresh.add(job);
    runInContext(context, this.#offer, job);
  }

  readonly #offer = (job: Job): void => this.#port.offer(job, IfFull.Enter);

  async #report(send: () => Promise<void>): Promise<void> {
    this.#reports++;
    try {
      await send();
    } catch (error) {
      this.#port.emitError(error);
    }
    this.#port.step(() => this.#reports--);
  }

  #backOff(error: unknown): void {
    if (this.#stopper.signal.aborted) return;
    this.#restAWhile();
    this.#port.emitError(error);
  }

  #restAWhile(): void {
    if (this.#stopper.signal.aborted) return;
    this.#rest ??= this.#deadlines.set(this.#backoff(++this.#failures, 0), () =>
      this.#port.step(() => (this.#rest = undefined)),
    );
  }

  #giveBack(jobs: Job[]): void {
    if (jobs.length === 0) return;
    this.#port.cancel(jobs, new CancelledError('The pool cannot run the job now, so it went back'));
  }

  #stop(which: (job: Job) => boolean, reason: unknown): void {
    this.#port.step(() => {
      this.stopPulling();
      this.#port.cancel([...this.#jobs].filter(which), reason);
    });
  }
}

function isWaiting(job: Job): boolean {
  return job.state !== State.Running;
}

function closedError(): ClosedError {
  return new ClosedError('The consumer was closed');
}
