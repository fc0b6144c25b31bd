import type { Emitter } from '@weir/core';
import type { Delivery } from '@weir/pool';
import { RedisError } from '@weir/redis-core';
import { decodePayload, type Payload, refusal } from '../format/payload.js';
import { describeFailure, type Failure } from '../format/ruby.js';
import type { ResqueWorkerEvents } from '../options.js';
import type { HeldJob, Report } from './ledger.js';
import type { Settings } from './settings.js';

export interface Job extends Payload {
  queue: string;
}

/** Lends held jobs out as deliveries, and keeps how each one ended until Redis has been told. */
export class Outbox {
  readonly #settings: Settings;
  readonly #events: Emitter<ResqueWorkerEvents>;
  readonly #onReport: () => void;
  #reports: (Report & { sent: () => void })[] = [];
  #dropped: { count: number; cause: RedisError } | undefined;

  constructor(settings: Settings, events: Emitter<ResqueWorkerEvents>, onReport: () => void) {
    this.#settings = settings;
    this.#events = events;
    this.#onReport = onReport;
  }

  /** How many reports are waiting to be sent. */
  get size(): number {
    return this.#reports.length;
  }

  /** A job that cannot run fails here: the pool would retry it, and let it trip the breaker. */
  lend(held: HeldJob): Delivery<Job> | undefined {
    let payload: Payload;
    try {
      payload = this.#read(held.raw);
    } catch (error) {
      return void this.#fail(held, undefined, error);
    }
    const { className, args } = payload;
    if (!this.#settings.handlers.has(className)) {
      const error = refusal('UnknownJobClass', `No handler for class ${JSON.stringify(className)}`);
      return void this.#fail(held, className, error);
    }
    return {
      job: { queue: held.queue, className, args },
      signal: held.signal,
      ack: () => this.#report(held, 'done'),
      fail: (error) => this.#fail(held, className, error),
      requeue: () => this.#report(held, 'requeue'),
    };
  }

  /** Gives the waiting reports to `send`, and keeps them if it rejects. */
  async flush<T>(send: (reports: readonly Report[]) => Promise<T>): Promise<T> {
    const reports = this.#reports;
    this.#reports = [];
    try {
      const reply = await send(reports);
      for (const { sent } of reports) sent();
      return reply;
    } catch (error) {
      this.#reports = reports.concat(this.#reports);
      throw error;
    }
  }

  /** Gives up on the waiting reports. */
  drop(cause: RedisError): void {
    for (const { sent } of this.#reports.splice(0)) {
      this.#dropped = { count: (this.#dropped?.count ?? 0) + 1, cause };
      sent();
    }
  }

  throwIfAnyDropped(): void {
    if (!this.#dropped) return;
    const { count, cause } = this.#dropped;
    const message = `Stopped with ${count} job(s) unreported, which another worker will put back`;
    throw new RedisError(`${message}. ${cause.message}`, { cause });
  }

  #read(raw: HeldJob['raw']): Payload {
    if (typeof raw !== 'number') return decodePayload(raw);
    const limit = this.#settings.maxPayloadSize;
    throw refusal('PayloadTooLarge', `The payload has ${raw} bytes, over the limit of ${limit}`);
  }

  async #fail(job: HeldJob, className: string | undefined, error: unknown): Promise<void> {
    const outcome = className === undefined ? 'unreadable' : 'failed';
    await this.#report(job, outcome, describeFailure(error));
    this.#events.emit('failed', { queue: job.queue, className, error });
  }

  #report(job: HeldJob, outcome: Report['outcome'], failure?: Failure): Promise<void> {
    this.#onReport();
    return new Promise((sent) => this.#reports.push({ job, outcome, failure, sent }));
  }
}
