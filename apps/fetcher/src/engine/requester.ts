import type { Pool } from '@weir/pool';
import { KeyedResourcePool } from '@weir/resource-pool';
import { KeyedSemaphore } from '@weir/semaphore';
import { Client } from 'undici';
import type { Destination } from '../output/output.js';
import { exchange, type Reply } from './exchange.js';
import type { Host } from './host.js';
import type { Hosts } from './hosts.js';
import type { Job } from './job.js';
import { type Concurrency, Workers } from './workers.js';

/** Connections kept open beyond one for each worker. */
const SPARE_CLIENTS = 128;

export interface RequestSettings {
  concurrency: Concurrency;
  perHost: number;
  /** For connecting, for the headers, and for each silence in a body. */
  timeout: number;
}

/**
 * Takes one attempt through the limits: its host's slot → its host's turn → the pool. The pool comes
 * last, so that whatever a request has to wait for, it waits without a worker.
 */
export class Requester {
  readonly pool: Pool;
  readonly #workers: Workers;
  readonly #slots: KeyedSemaphore<string>;
  readonly #clients: KeyedResourcePool<string, Client>;
  readonly #output: Destination;

  constructor(
    { concurrency, perHost, timeout }: RequestSettings,
    hosts: Hosts,
    output: Destination,
  ) {
    this.#workers = new Workers(concurrency, perHost, hosts);
    this.pool = this.#workers.pool;
    this.#slots = new KeyedSemaphore(perHost);
    this.#clients = new KeyedResourcePool({
      create: (origin) =>
        new Client(origin, { connect: { timeout }, headersTimeout: timeout, bodyTimeout: timeout }),
      destroy: (client) => client.destroy(),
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
                exchange(job, { client, report, output: this.#output, signal: context.signal }),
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

  async close(): Promise<void> {
    await this.pool.close({ mode: 'finish' });
    await this.#clients.close();
  }
}
