import {
  type Unwatch,
  type Deadline,
  Deadlines,
  type Emitter,
  nextTurn,
  noop,
  now,
  WaitList,
  watchAbort,
} from '@weir/core';
import type { Delivery, Source, SourceContext } from '@weir/pool';
import { exponential } from '@weir/retry';
import type { RedisError } from '@weir/redis-core';
import type { ResqueWorkerEvents } from '../options.js';
import type { HeldJob, Ledger } from './ledger.js';
import { type Job, Outbox } from './outbox.js';
import type { Settings } from './settings.js';

/** Keeps one script from holding Redis up for long. */
const MAX_BATCH = 128;
/** Milliseconds until the jobs of a batch that the pool has not asked for go back. */
const LINGER = 50;

/**
 * Feeds a pool from Resque queues. A pool asks for one job at a time, and a round trip for each would
 * cap the rate. So one round trip reports every job that has ended, and takes one for each free worker.
 */
export class ResqueSource implements Source<Job> {
  readonly #ledger: Ledger;
  readonly #settings: Settings;
  readonly #events: Emitter<ResqueWorkerEvents>;
  readonly #isPaused: () => boolean;
  readonly #outbox: Outbox;
  /** The pool, while it waits in `next`. */
  readonly #asking = new WaitList<Delivery<Job> | undefined>('a job');
  readonly #idle = new WaitList('work');
  readonly #backingOff = new WaitList('Redis');
  readonly #backoff = exponential({ max: 5000, jitter: 'equal' });
  readonly #deadlines = new Deadlines();
  readonly #loop: Promise<void>;
  readonly #ready: Delivery<Job>[] = [];
  /** Doubles while the pool uses whole batches. Jobs that it leaves bring it back to 1. */
  #batchSize = 1;
  #context: SourceContext | undefined;
  #linger: Deadline | undefined;
  #unwatch: Unwatch | undefined;
  #outage: { since: number; failures: number } | undefined;
  /** How long an outage may last before reports are dropped. Finite once taking has stopped. */
  #patience = Infinity;
  #closed = false;

  constructor(
    ledger: Ledger,
    settings: Settings,
    events: Emitter<ResqueWorkerEvents>,
    isPaused: () => boolean,
  ) {
    this.#ledger = ledger;
    this.#settings = settings;
    this.#events = events;
    this.#isPaused = isPaused;
    this.#outbox = new Outbox(settings, events, () => this.wake());
    this.#loop = this.#run();
  }

  next(context: SourceContext): Promise<Delivery<Job> | undefined> {
    const { signal } = (this.#context = context);
    this.#unwatch ??= watchAbort(signal, () => this.#stopTaking());
    const delivery = this.#ready.shift();
    if (delivery) return Promise.resolve(delivery);
    this.wake();
    return this.#asking.wait(undefined, { signal });
  }

  /** Cuts short the sleep between polls. */
  wake(): void {
    this.#idle.resolveAll();
  }

  /** From now on, a report that fails is not sent again. */
  giveUp(): void {
    this.#patience = 0;
    this.#backingOff.resolveAll();
  }

  /** Waits for the exchange under way and for every report. Rejects if some never got through. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#unwatch?.();
    this.#stopTaking();
    this.#backingOff.resolveAll();
    this.wake();
    await this.#loop;
    this.#outbox.throwIfAnyDropped();
  }

  get #stopped(): boolean {
    return this.#patience < Infinity;
  }

  #stopTaking(): void {
    // By then the lease has run out, and the jobs may be someone else's.
    this.#patience = Math.min(this.#patience, 4 * this.#settings.pulse);
    this.#giveBackReady();
  }

  async #run(): Promise<void> {
    while (!this.#closed || this.#outbox.size > 0) {
      // Lets all the jobs that end in this turn share one round trip.
      await new Promise<void>(nextTurn);
      const count = this.#wanted();
      const isDue = count > 0 || this.#outbox.size > 0;
      const rest = isDue ? await this.#exchange(count) : Infinity;
      if (rest === 0 || this.#closed || this.#outbox.size > 0) continue;
      await this.#idle.wait(undefined, { timeout: rest }).catch(noop);
    }
  }

  #wanted(): number {
    if (this.#stopped || this.#asking.size === 0 || this.#isPaused()) return 0;
    // A queue that Redis refuses to read must not keep the reports from getting through.
    if (this.#outage && this.#outbox.size > 0) return 0;
    // The pool says when it resumes, but not when any other opening comes, so it gets its one job.
    return Math.min(Math.max(1, this.#context!.openings), this.#batchSize);
  }

  /** Gives how long to rest afterwards. */
  async #exchange(count: number): Promise<number> {
    let jobs: HeldJob[] | undefined;
    try {
      jobs = await this.#outbox.flush((reports) => this.#ledger.exchange(reports, count));
    } catch (error) {
      await this.#backOff(error as RedisError);
      return 0;
    }
    this.#outage = undefined;
    if (count === 0) return 0;
    if (jobs?.length) {
      this.#receive(jobs);
      return 0;
    }
    // A job that is still running may add more.
    if (jobs && this.#settings.exitOnComplete && this.#ledger.size === 0) {
      this.#asking.resolveAll(undefined);
    }
    return this.#settings.interval;
  }

  async #backOff(error: RedisError): Promise<void> {
    const outage = (this.#outage ??= { since: now(), failures: 0 });
    this.#batchSize = 1;
    if (now() - outage.since >= this.#patience) return this.#outbox.drop(error);
    this.#events.emit('error', error);
    if (this.#closed && this.#outbox.size === 0) return;
    const timeout = Math.min(this.#backoff(++outage.failures, 0), this.#settings.pulse);
    await this.#backingOff.wait(undefined, { timeout }).catch(noop);
  }

  #receive(jobs: HeldJob[]): void {
    if (jobs.length === this.#batchSize) this.#batchSize = Math.min(2 * jobs.length, MAX_BATCH);
    for (const job of jobs) {
      const delivery = this.#outbox.lend(job);
      if (delivery) this.#ready.push(delivery);
    }
    if (this.#stopped) return this.#giveBackReady();
    if (this.#ready.length > 0 && this.#asking.peek()) this.#asking.resolveAll(this.#ready.shift());
    this.#deadlines.cancel(this.#linger);
    if (this.#ready.length > 0) this.#linger = this.#deadlines.set(LINGER, this.#giveBackReady);
  }

  readonly #giveBackReady = (): void => {
    this.#deadlines.cancel(this.#linger);
    if (this.#ready.length > 0) this.#batchSize = 1;
    for (const delivery of this.#ready.splice(0)) void delivery.requeue();
  };
}
