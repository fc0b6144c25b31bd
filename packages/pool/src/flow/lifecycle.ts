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

/** From the most lenient to the strictest. */
const MODES = ['drain', 'finish', 'abort'] as const;

/** Pausing, going idle and closing. */
export class Lifecycle {
  private readonly ended = defer();
  private readonly idleWaiters: WaitList;
  /** How many tasks had settled when `'idle'` was last emitted. */
  private settledWhenIdle = 0;
  private shuttingDown = false;
  private unwatch: Unwatch | undefined = undefined;

  constructor(
    private readonly label: string,
    private readonly status: Status,
    private readonly counts: Counts,
    private readonly deadlines: Deadlines,
    private readonly events: Events,
    private readonly steps: Steps,
    private readonly feeds: ReadonlySet<Feed>,
    private readonly attempts: Attempts,
    private readonly parking: Parking,
    private readonly outcomes: Outcomes,
    private readonly jobs: Record<'blocked' | 'queued' | 'unbegun' | 'running', () => Job[]>,
    private readonly reviveTimers: () => void,
    /** The pool has begun to close, so it needs no minimum of workers. */
    private readonly onClosing: () => void,
    /** Stops the timers and destroys the workers. */
    private readonly dispose: () => Promise<void>,
  ) {
    this.idleWaiters = new WaitList('the pool to be idle', steps.wake);
  }

  get closed(): Promise<void> {
    return this.ended.promise;
  }

  closeOn(signal: AbortSignal | undefined): void {
    const abort = (cause: unknown): void => {
      this.status.cause = { cause };
      this.beginClose('abort');
    };
    if (signal?.aborted) abort(abortReason(signal));
    else this.unwatch = watchAbort(signal, abort);
  }

  setPaused(paused: boolean): void {
    if (!this.status.closing) this.steps.run(() => this.enter(paused ? 'paused' : 'running'));
  }

  idle(options: WaitOptions | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      checkWait(options);
      // A task's rejection takes a microtask to arrive, and should be seen first.
      const onIdle = (): void => resolve(Promise.resolve());
      if (this.counts.idle) return onIdle();
      this.steps.run(() => {
        this.idleWaiters.add(onIdle, reject, undefined, options);
        this.reviveTimers();
      });
    });
  }

  close(options: CloseOptions = {}): Promise<void> {
    const { deadlines, label } = this;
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
      this.steps.run(this.reviveTimers);
    });
  }

  /** Called after each round of dispatch. */
  review(): void {
    if (this.counts.stopping > 0) this.attempts.gracePeriods.hold(this.awaitsWorkers());
    if (this.counts.idle) this.onIdle();
  }

  private onIdle(): void {
    const { counts, events, feeds, status } = this;
    if (this.idleWaiters.size > 0) this.idleWaiters.resolveAll();
    if (counts.settled > this.settledWhenIdle) {
      this.settledWhenIdle = counts.settled;
      events.emit('idle', undefined);
    }
    if (status.closing && counts.idle && feeds.size === 0) void this.shutDown();
  }

  private awaitsWorkers(): boolean {
    const { counts, feeds, parking, status } = this;
    if (status.closing || this.idleWaiters.size > 0 || parking.parks.size > 0) return true;
    return status.state !== 'paused' && counts.waiting + feeds.size > 0;
  }

  private beginClose(mode: CloseMode): void {
    const { attempts, events, feeds, jobs, label, outcomes, status, steps } = this;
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
      this.onClosing();
    });
  }

  private async shutDown(): Promise<void> {
    if (this.shuttingDown) return;
    this.shuttingDown = true;
    this.unwatch?.();
    await this.dispose();
    this.ended.resolve();
    this.enter('closed');
  }

  private enter(to: PoolState): void {
    const from = this.status.state;
    this.status.state = to;
    if (from !== to) this.events.emit('state', { from, to }, true);
  }
}
