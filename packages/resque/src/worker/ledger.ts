import { randomInt } from 'node:crypto';
import { CancelledError, type Deadline, Deadlines, type Emitter, now } from '@weir/core';
import { Mutex } from 'async-mutex';
import type { RedisError, Script } from '@weir/redis-core';
import { type Failure, failedTime, isoTime, startedTime } from '../format/ruby.js';
import type { ResqueWorkerEvents } from '../options.js';
import type { Connection } from '../connection.js';
import { EXCHANGE } from '../scripts/exchange.js';
import { HEARTBEAT, UNREGISTER } from '../scripts/lease.js';
import { isGlob } from './glob.js';
import { newIdentity } from './identity.js';
import { type Queue, selectQueues } from './queues.js';
import type { Settings } from './settings.js';

/** A job that Redis has on record as this worker's. */
export interface HeldJob {
  /** Never used twice, so a repeated or late report cannot touch another job. */
  readonly ticket: number;
  /** Which of the worker's Resque ids shows it. */
  readonly slot: number;
  readonly queue: string;
  /** The payload or, if that is too large to fetch, its size. */
  readonly raw: Buffer | number;
  /** One more crash sends it to `failed`. */
  readonly lastTry: boolean;
  /** Aborts if the others take this worker for dead, and put the job back. */
  readonly signal: AbortSignal;
}

export interface Report {
  readonly job: HeldJob;
  readonly outcome: 'done' | 'requeue' | 'failed' | 'unreadable';
  readonly failure: Failure | undefined;
}

type ExchangeReply =
  | [kind: 'jobs', taken: [queue: Buffer, raw: Buffer | number, lastTry: 0 | 1][]]
  | [kind: 'listing', digest: Buffer, names: Buffer[]]
  | [kind: 'paused' | 'unregistered'];
type HeartbeatReply = [evicted: 0 | 1, recovered: [Buffer, number, number][]];

/** A worker's standing in Redis: its lease, its Resque ids and the jobs it holds. */
export class Ledger {
  readonly #connection: Connection;
  readonly #settings: Settings;
  readonly #events: Emitter<ResqueWorkerEvents>;
  readonly #identity: string;
  // One call at a time. A heartbeat that overtook an exchange would put its jobs back as unknown,
  // and one that followed unregistering would bring the worker back.
  readonly #mutex = new Mutex();
  readonly #deadlines = new Deadlines();
  readonly #held = new Set<HeldJob>();
  #queues: Queue[];
  /** Of the names that `#queues` was chosen from. Absent if the worker has no glob. */
  #listingDigest: string | undefined;
  #freeSlots: number[] = [];
  #slots = 0;
  #nextTicket = 1;
  #lease = new AbortController();
  #startedAt = '';
  #nextBeat: Deadline | undefined;
  #lastBeat = Infinity;
  #recoverFrom = 0;
  /** Redis may not agree with `#held` and `#slots`, until a heartbeat has made it. */
  #inDoubt = false;
  #sawEviction = false;
  #registered = false;

  constructor(connection: Connection, settings: Settings, events: Emitter<ResqueWorkerEvents>) {
    this.#connection = connection;
    this.#settings = settings;
    this.#events = events;
    this.#identity = newIdentity(connection.namespace, settings);
    this.#queues = selectQueues(settings, []);
    if (settings.queues.some(({ name }) => isGlob(name))) this.#listingDigest = '';
  }

  /** How many jobs are held. */
  get size(): number {
    return this.#held.size;
  }

  /** Appears in Resque as `slots` workers, and starts the heartbeat. */
  register(slots: number): Promise<void> {
    return this.#mutex.runExclusive(async () => {
      this.#startedAt = startedTime(new Date());
      this.#addSlots(slots);
      await this.#beat();
      this.#registered = true;
      this.#nextBeat = this.#deadlines.set(this.#settings.pulse, this.#onPulse);
    });
  }

  /** Stops the heartbeat, and gives back any job that is still held. */
  unregister(): Promise<void> {
    return this.#mutex.runExclusive(async () => {
      this.#registered = false;
      this.#deadlines.cancel(this.#nextBeat);
      await this.#run(UNREGISTER, {});
    });
  }

  /**
   * Sends the reports, then takes up to `count` jobs, in one step. Gives `undefined` while all
   * workers are paused. After a rejection, send the same reports again.
   */
  exchange(reports: readonly Report[], count: number): Promise<HeldJob[] | undefined> {
    return this.#mutex.runExclusive(async () => {
      const missing = count - reports.length - this.#freeSlots.length;
      if (missing > 0) this.#addSlots(Math.max(missing, this.#slots >> 3));
      for (;;) {
        if (this.#inDoubt) await this.#beat();
        const free = [...reports.map(({ job }) => job.slot), ...this.#freeSlots];
        const firstTicket = this.#nextTicket;
        this.#nextTicket += count;
        this.#inDoubt = true;
        const reply = await this.#sendExchange(reports, free.slice(0, count), firstTicket);
        if (reply[0] === 'unregistered') continue;
        this.#inDoubt = false;
        if (reply[0] === 'listing') {
          this.#listingDigest = reply[1].toString();
          const names = reply[2].sort((a, b) => a.compare(b)).map(String);
          this.#queues = selectQueues(this.#settings, names);
          continue;
        }

        const jobs = (reply[0] === 'jobs' ? reply[1] : []).map(([queue, raw, lastTry], index) => ({
          ticket: firstTicket + index,
          slot: free[index]!,
          queue: queue.toString(),
          raw,
          lastTry: lastTry === 1,
          signal: this.#lease.signal,
        }));
        for (const { job } of reports) this.#held.delete(job);
        for (const job of jobs) this.#held.add(job);
        this.#freeSlots = free.slice(jobs.length);
        return reply[0] === 'paused' ? undefined : jobs;
      }
    });
  }

  async #sendExchange(
    reports: readonly Report[],
    slots: number[],
    firstTicket: number,
  ): Promise<ExchangeReply> {
    let lastTries = 0;
    for (const job of this.#held) if (job.lastTry) lastTries++;
    for (const { job } of reports) if (job.lastTry) lastTries--;
    // Each job that goes back lands at the head of its queue, so the latest must go first.
    const requeues = reports.filter(({ outcome }) => outcome === 'requeue');
    requeues.sort((a, b) => b.job.ticket - a.job.ticket);
    const ordered = [...reports.filter(({ outcome }) => outcome !== 'requeue'), ...requeues];
    const time = new Date();
    const [kind, ...details] = await this.#run<unknown[]>(EXCHANGE, {
      reports: ordered.map(({ job, outcome, failure }) => [
        job.ticket,
        job.slot,
        outcome,
        JSON.stringify(failure),
      ]),
      queues: this.#queues,
      listingDigest: this.#listingDigest,
      slots,
      firstTicket,
      mayTakeLastTry: lastTries === 0,
      seed: randomInt(2 ** 31),
      runAt: isoTime(time),
      failedAt: failedTime(time),
    });
    return [String(kind), ...details] as ExchangeReply;
  }

  #addSlots(count: number): void {
    for (let added = 0; added < count; added++) this.#freeSlots.push(this.#slots++);
    this.#inDoubt = true;
  }

  readonly #onPulse = (): void => {
    void this.#mutex.runExclusive(async () => {
      if (!this.#registered) return;
      await this.#beat().catch((error: RedisError) => this.#events.emit('error', error));
      this.#nextBeat = this.#deadlines.set(this.#settings.pulse, this.#onPulse);
    });
  };

  async #beat(): Promise<void> {
    const { pulse } = this.#settings;
    const serverTime = await this.#connection.serverTime();
    // Whatever kept us from Redis may have kept the others too: give them time to come back.
    if (now() - this.#lastBeat > 3 * pulse) this.#recoverFrom = now() + 4 * pulse;
    const [evicted, recovered] = await this.#run<HeartbeatReply>(HEARTBEAT, {
      slots: this.#slots,
      tickets: Array.from(this.#held, ({ ticket }) => ticket),
      recover: now() >= this.#recoverFrom,
      sawEviction: this.#sawEviction,
      serverTime: isoTime(serverTime),
      startedAt: this.#startedAt,
      failedAt: failedTime(serverTime),
    });
    this.#lastBeat = now();
    this.#inDoubt = false;
    this.#sawEviction = evicted === 1;
    if (evicted) {
      const lost = this.#lease;
      this.#lease = new AbortController();
      lost.abort(
        new CancelledError('The worker was silent past deadAfter, so its jobs were put back'),
      );
    }
    for (const [worker, requeued, failed] of recovered) {
      this.#events.emit('recovered', { worker: worker.toString(), requeued, failed });
    }
  }

  #run<Reply>(script: Script, request: object): Promise<Reply> {
    return this.#connection.run(script, this.#identity, JSON.stringify(request)) as Promise<Reply>;
  }
}
