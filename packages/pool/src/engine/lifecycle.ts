import {
  checkChoice,
  checkDuration,
  checkKeys,
  checkWait,
  ClosedError,
  defer,
  TimeoutError,
  type Unwatch,
  WaitList,
  type WaitOptions,
  watchAbort,
} from '@weir/core';
import type { PoolState } from '../api/observation.js';
import type { CloseOptions } from '../api/options.js';
import type { Engine } from './engine.js';
import { State } from './job.js';

/** From the most lenient to the strictest. */
const MODES = ['drain', 'finish', 'abort'] as const;
type Mode = (typeof MODES)[number];

/** Pausing, going idle and closing. */
export class Lifecycle {
  paused: boolean;
  closing = false;
  /** The options for a `ClosedError`, if the pool's signal closed it. */
  cause: { cause: unknown } | undefined;
  state: PoolState;
  readonly #engine: Engine;
  readonly #closed = defer();
  readonly #idleWaiters: WaitList;
  #mode: Mode | undefined;
  #busy = false;
  #shuttingDown = false;
  #unwatch: Unwatch | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.paused = engine.settings.paused;
    this.state = this.paused ? 'paused' : 'running';
    this.#idleWaiters = new WaitList('the pool to be idle', () => engine.dispatcher.advance());
  }

  get closed(): Promise<void> {
    return this.#closed.promise;
  }

  get draining(): boolean {
    return this.#mode === 'drain';
  }

  closeOn(signal: AbortSignal | undefined): void {
    const abort = (cause: unknown): void => {
      this.cause = { cause };
      this.#beginClose('abort');
    };
    if (signal?.aborted) abort(signal.reason);
    else this.#unwatch = watchAbort(signal, abort);
  }

  setPaused(paused: boolean): void {
    if (this.closing) return;
    this.#engine.dispatcher.hold();
    this.paused = paused;
    this.#enter(paused ? 'paused' : 'running');
    this.#engine.dispatcher.release();
  }

  markBusy(): void {
    this.#busy = true;
  }

  idle(options: WaitOptions | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      checkWait(options);
      // A task's rejection takes a microtask to arrive, and should be seen first.
      const onIdle = (): void => resolve(Promise.resolve());
      if (this.#engine.counts.idle) return onIdle();
      this.#idleWaiters.add(onIdle, reject, undefined, options);
      this.#engine.dispatcher.advance();
    });
  }

  close(options: CloseOptions = {}): Promise<void> {
    const { deadlines, label } = this.#engine;
    return new Promise((resolve, reject) => {
      checkKeys('close', options, ['mode', 'timeout']);
      const { mode = 'drain', timeout = Infinity } = options;
      checkChoice('mode', mode, MODES);
      const deadline = deadlines.set(checkDuration('timeout', timeout), () => {
        reject(new TimeoutError(`${label} did not close within ${timeout} ms`));
        this.#beginClose('abort');
      });
      void this.closed.then(() => {
        deadlines.cancel(deadline);
        resolve();
      });
      this.#beginClose(mode);
    });
  }

  /** Called after each round of dispatch. */
  review(): void {
    const { attempts, consumers, counts, limit } = this.#engine;
    limit.review();
    if (consumers.size > 0) for (const consumer of consumers) consumer.review();
    if (counts.stopping > 0) attempts.gracePeriods.hold(this.#awaitsWorkers());
    if (!counts.idle) return;

    if (this.#idleWaiters.size > 0) this.#idleWaiters.resolveAll();
    if (this.#busy) {
      this.#busy = false;
      this.#engine.events.emit('idle', undefined);
    }
    if (this.closing && counts.idle && consumers.size === 0) void this.#shutDown();
  }

  #awaitsWorkers(): boolean {
    const { consumers, counts, parking } = this.#engine;
    if (this.closing || this.#idleWaiters.size > 0 || parking.size > 0) return true;
    return !this.paused && counts.waiting + consumers.size > 0;
  }

  #beginClose(mode: Mode): void {
    if (this.#mode && MODES.indexOf(mode) <= MODES.indexOf(this.#mode)) return;
    const { admission, attempts, consumers, dispatcher, label, outcome, queue } = this.#engine;
    const first = !this.closing;
    this.#mode = mode;
    this.closing = true;
    this.paused = false;

    dispatcher.hold();
    const from = this.state;
    if (first) this.state = 'closing';
    const error = new ClosedError(`${label} was closed`, this.cause);
    const unwanted = [
      ...admission.blockedJobs(),
      ...(mode === 'drain' ? [] : queue.jobs()),
      ...(mode === 'abort' ? attempts.jobs() : []),
    ];
    for (const job of unwanted) outcome.record(job, State.Cancelled, error);
    if (first) this.#engine.events.emit('state', { from, to: 'closing' }, true);
    for (const job of unwanted) outcome.announce(job, error);
    for (const consumer of consumers) consumer.stopPulling();
    this.#engine.applySizes();
    dispatcher.release();
  }

  async #shutDown(): Promise<void> {
    if (this.#shuttingDown) return;
    this.#shuttingDown = true;
    this.#engine.limit.stop();
    this.#engine.clock.stop();
    this.#unwatch?.();
    await this.#engine.workers.close();
    this.#closed.resolve();
    this.#enter('closed');
  }

  #enter(to: PoolState): void {
    const from = this.state;
    this.state = to;
    if (from !== to) this.#engine.events.emit('state', { from, to }, true);
  }
}
