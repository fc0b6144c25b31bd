import { type Unwatch, type Emitter, nextTurn, noop, now, WaitList, watchAbort } from '@weir/core';
import type { Delivery, Source, SourceContext } from '@weir/pool';
import { exponential } from '@weir/retry';
import type { RedisError } from '@weir/redis-core';
import type { ResqueWorkerEvents } from '../options.js';
import type { HeldJob, Ledger } from './ledger.js';
import { type Job, Outbox } from './outbox.js';
import type { Settings } from './settings.js';

/** Keeps one script from holding Redis up for long. */
const MAX_BATCH = 128;

/**
 * Feeds a pool from Resque queues. One round trip reports every job that has ended, and takes one for
 * each free worker.
 */
export class ResqueSource implements Source<Job> {
  readonly #ledger: Ledger;
  readonly #settings: Settings;
  readonly #events: Emitter<ResqueWorkerEvents>;
  readonly #isPaused: () => boolean;
  readonly #outbox: Outbox;
  /** The pool, while it waits for jobs. */
  readonly #asking = new WaitList<Delivery<Job>[] | undefined, SourceContext>('a job');
  readonly #idle = new WaitList('work');
  readonly #backingOff = new WaitList('Redis');
  readonly #backoff = exponential({ max: 5000, jitter: 'equal' });
  readonly #loop: Promise<void>;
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

  async next({ signal }: SourceContext): Promise<Delivery<Job> | undefined> {
    return (await this.nextBatch({ signal, openings: 1 }))?.[0];
  }

  nextBatch(context: SourceContext): Promise<Delivery<Job>[] | undefined> {
    const { signal } = context;
    this.#unwatch ??= watchAbort(signal, () => this.#stopTaking());
    this.wake();
    return this.#asking.wait(context, { signal });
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

  #stopped(): boolean {
    return this.#patience < Infinity;
  }

  #stopTaking(): void {
    // By then the lease has run out, and the jobs may be someone else's.
    this.#patience = Math.min(this.#patience, 4 * this.#settings.pulse);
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
    const asking = this.#asking.peek();
    if (!asking || this.#stopped() || this.#isPaused()) return 0;
    // A queue that Redis refuses to read must hold up neither the reports nor the queues before it.
    if (this.#outage) return this.#outbox.size > 0 ? 0 : 1;
    // The pool says when it resumes, but not when any other opening comes, so it gets its one job.
    return Math.min(Math.max(1, asking.data.openings), MAX_BATCH);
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
    if (now() - outage.since >= this.#patience) return this.#outbox.drop(error);
    this.#events.emit('error', error);
    if (this.#closed && this.#outbox.size === 0) return;
    const timeout = Math.min(this.#backoff(++outage.failures, 0), this.#settings.pulse);
    await this.#backingOff.wait(undefined, { timeout }).catch(noop);
  }

  #receive(jobs: HeldJob[]): void {
    const batch = jobs.flatMap((job) => this.#outbox.lend(job) ?? []);
    if (!this.#asking.peek()) for (const delivery of batch) void delivery.requeue();
    else if (batch.length > 0) this.#asking.resolveAll(batch);
  }
}
