import type { Pool } from '@weir/pool';
import { KeyedResourcePool } from '@weir/resource-pool';
import { KeyedSemaphore } from '@weir/semaphore';
import { Connection, type ConnectionSettings } from '../http/connection.js';
import { isTimeout } from '../http/failures.js';
import type { Destination } from '../output/output.js';
import { exchange, type ExchangeSettings, type Reply } from '../http/exchange.js';
import type { Host, Report } from './host.js';
import type { Hosts } from './hosts.js';
import type { Job } from './job.js';
import { type Concurrency, Workers } from './workers.js';

/** Connections kept open beyond one for each worker. */
const SPARE_CLIENTS = 128;

export interface RequestSettings extends ConnectionSettings, ExchangeSettings {
  concurrency: Concurrency;
  perHost: number;
}

/**
 * Takes one attempt through the limits: its host's slot → its host's turn → the pool. The pool comes
 * last, so that whatever a request has to wait for, it waits without a worker.
 */
export class Requester {
  readonly pool: Pool;
  readonly #workers: Workers;
  readonly #slots: KeyedSemaphore<string>;
  readonly #clients: KeyedResourcePool<string, Connection>;
  readonly #settings: RequestSettings;
  readonly #output: Destination;

  constructor(settings: RequestSettings, hosts: Hosts, output: Destination) {
    const { concurrency, perHost } = (this.#settings = settings);
    this.#workers = new Workers(concurrency, perHost, hosts);
    this.pool = this.#workers.pool;
    this.#slots = new KeyedSemaphore(perHost);
    this.#clients = new KeyedResourcePool({
      create: (origin) => new Connection(origin, settings),
      destroy: (client) => client.close(),
      maxPerKey: perHost,
      max: this.pool.maxWorkers + SPARE_CLIENTS,
    });
    this.#output = output;
  }

  /** The signal ends the waiting, but not a request that has started. */
  async request(job: Job, host: Host, attempt: number, signal: AbortSignal): Promise<Reply> {
    this.#workers.fitFloor();
    const slot = await this.#slots.acquire(host.origin, { signal, priority: job.rank });
    try {
      for (;;) {
        const turn = await host.nextTurn(signal);
        const reply = await host.share
          .run(this.pool, job, (context) => {
            const report = host.start();
            turn.release();
            // The host was paused, or its breaker opened, during the wait for a worker.
            if (!report) return undefined;
            // The first request after a redirect goes on with the same attempt.
            if (attempt > 1 || job.redirects === 0) job.attempts++;
            return this.#clients.use(host.origin, (client) =>
              this.#workers.observe(host, () =>
                this.#exchange(job, client, report, context.signal),
              ),
            );
          })
          .finally(turn.release);
        if (reply) return reply;
      }
    } finally {
      slot.release();
    }
  }

  async #exchange(
    job: Job,
    client: Connection,
    report: Report,
    signal: AbortSignal,
  ): Promise<Reply> {
    let answered = false;
    try {
      const { reply } = await exchange(job, client, this.#output, this.#settings, signal);
      answered = true;
      report.answered();
      return await reply;
    } catch (error) {
      // A cut body, or a full disk, does not show that the host is down.
      if (!answered || isTimeout(error)) report.failed(error);
      throw error;
    } finally {
      report.succeeded();
    }
  }

  async close(): Promise<void> {
    await this.pool.close({ mode: 'finish' });
    await this.#clients.close();
  }
}
