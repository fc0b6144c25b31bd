import {
  abortReason,
  checkChoice,
  checkDuration,
  checkKeys,
  checkWait,
  ClosedError,
  type Deadlines,
  defer,
  TimeoutError,
  type Unwatch,
  WaitList,
  type WaitOptions,
  watchAbort,
} from '@weir/core';
import type { PoolState } from '../api/observation.js';
import type { CloseOptions } from '../api/options.js';
import type { Attempts } from '../running/attempts.js';
import { type Counts, State } from '../task/counts.js';
import type { Events } from '../task/events.js';
import type { Job } from '../task/job.js';
import type { CloseMode, Feed, Status } from '../task/status.js';
import type { Steps } from '../task/steps.js';
import type { Outcomes } from './outcomes.js';
import type { Parking } from './parking.js';
import type { Revival } from './revival.js';

/** From the most lenient to the strictest. */
const MODES = ['drain', 'finish', 'abort'] as const;

interface Uses {
  readonly label: string;
  readonly status: Status;
  readonly counts: Counts;
  readonly deadlines: Deadlines;
  readonly events: Events;
  readonly steps: Steps;
  readonly feeds: ReadonlySet<Feed>;
  readonly attempts: Attempts;
  readonly parking: Parking;
  readonly outcomes: Outcomes;
  readonly revival: Revival;
  readonly jobs: Record<'blocked' | 'queued' | 'unbegun' | 'running', () => Job[]>;
  /** The pool has begun to close, so it needs no minimum of workers. */
  readonly onClosing: () => void;
  /** Stops the timers and destroys the workers. */
  readonly shutDown: () => Promise<void>;
}

/** Pausing, going idle and closing. */
export class Lifecycle {
  private readonly ended = defer();
  private readonly idleWaiters: WaitList;
  /** How many tasks had settled when `'idle'` was last emitted. */
  private settledWhenIdle = 0;
  private shuttingDown = false;
  private unwatch: Unwatch | undefined;

  constructor(private readonly uses: Uses) {
    this.idleWaiters = new WaitList('the pool to be idle', uses.steps.wake);
  }

  get closed(): Promise<void> {
    return this.ended.promise;
  }

  closeOn(signal: AbortSignal | undefined): void {
    const abort = (cause: unknown): void => {
      this.uses.status.cause = { cause };
      this.beginClose('abort');
    };
    if (signal?.aborted) abort(abortReason(signal));
    else this.unwatch = watchAbort(signal, abort);
  }

  setPaused(paused: boolean): void {
    const { status, steps } = this.uses;
    if (!status.closing) steps.run(() => this.enter(paused ? 'paused' : 'running'));
  }

  idle(options: WaitOptions | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      checkWait(options);
      // A task's rejection takes a microtask to arrive, and should be seen first.
      const onIdle = (): void => resolve(Promise.resolve());
      if (this.uses.counts.idle) return onIdle();
      this.uses.steps.run(() => {
        this.idleWaiters.add(onIdle, reject, undefined, options);
        this.uses.revival.forAll();
      });
    });
  }

  close(options: CloseOptions = {}): Promise<void> {
    const { deadlines, label } = this.uses;
    return new Promise((resolve, reject) => {
      checkKeys('close', options, ['mode', 'timeout']);
      const { mode = 'drain', timeout = Infinity } = options;
      checkChoice('mode', mode, MODES);
      const deadline = deadlines.set(checkDuration('timeout', timeout), () => {
        reject(new TimeoutError(`${label} did not close within ${timeout} ms`));
        this.beginClose('abort');
      });
      void this.closed.then(() => {
        deadlines.cancel(deadline);
        resolve();
      });
      this.beginClose(mode);
      this.uses.steps.run(() => this.uses.revival.forAll());
    });
  }

  /** Called after each round of dispatch. */
  review(): void {
    const { attempts, counts, events, feeds, status } = this.uses;
    if (feeds.size > 0) for (const feed of feeds) feed.review();
    if (counts.stopping > 0) attempts.gracePeriods.hold(this.awaitsWorkers());
    if (!counts.idle) return;

    if (this.idleWaiters.size > 0) this.idleWaiters.resolveAll();
    if (counts.settled > this.settledWhenIdle) {
      this.settledWhenIdle = counts.settled;
      events.emit('idle', undefined);
    }
    if (status.closing && counts.idle && feeds.size === 0) void this.shutDown();
  }

  private awaitsWorkers(): boolean {
    const { counts, feeds, parking, status } = this.uses;
    if (status.closing || this.idleWaiters.size > 0 || parking.parks.size > 0) return true;
    return status.state !== 'paused' && counts.waiting + feeds.size > 0;
  }

  private beginClose(mode: CloseMode): void {
    const { attempts, events, feeds, jobs, label, outcomes, status, steps } = this.uses;
    const { closing: earlier, state: from } = status;
    if (earlier && MODES.indexOf(mode) <= MODES.indexOf(earlier)) return;
    status.closing = mode;
    if (!earlier) status.state = 'closing';

    steps.run(() => {
      const error = new ClosedError(`${label} was closed`, status.cause);
      const unwanted = [
        ...jobs.blocked(),
        ...(mode === 'finish' ? jobs.unbegun() : []),
        ...(mode === 'abort' ? [...jobs.queued(), ...jobs.running()] : []),
      ];
      for (const job of unwanted) outcomes.record(job, State.Cancelled, error);
      if (!earlier) events.emit('state', { from, to: 'closing' }, true);
      for (const job of unwanted) outcomes.announce(job, error);
      if (mode === 'abort') for (const held of attempts.holding) outcomes.stopHolding(held, error);
      for (const feed of feeds) feed.stopPulling();
      this.uses.onClosing();
    });
  }

  private async shutDown(): Promise<void> {
    if (this.shuttingDown) return;
    this.shuttingDown = true;
    this.unwatch?.();
    await this.uses.shutDown();
    this.ended.resolve();
    this.enter('closed');
  }

  private enter(to: PoolState): void {
    const { events, status } = this.uses;
    const from = status.state;
    status.state = to;
    if (from !== to) events.emit('state', { from, to }, true);
  }
}
