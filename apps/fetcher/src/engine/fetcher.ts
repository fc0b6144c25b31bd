import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { BoundedQueue } from '@weir/bounded-queue';
import type { CircuitStateChange } from '@weir/circuit-breaker';
import { adaptive, ClosedError, Pool } from '@weir/pool';
import { KeyedResourcePool } from '@weir/resource-pool';
import { retry } from '@weir/retry';
import { KeyedSemaphore } from '@weir/semaphore';
import { Client } from 'undici';
import type { BadLine, Entry } from '../list/list.js';
import type { Destination, SavedFile } from '../output/output.js';
import type { Result } from '../output/results-file.js';
import { Backlog } from './backlog.js';
import { exchange, type Reply } from './exchange.js';
import { describeError } from './failures.js';
import { Host, type HostSettings } from './host.js';
import { Hosts } from './hosts.js';
import { AGING_INTERVAL, followRedirect, type Job, toJob, toResult } from './job.js';
import { retryRules } from './retries.js';

export interface Settings extends HostSettings {
  concurrency: number | 'auto';
  retries: number;
  /** For connecting, for the headers, and for each silence in a body. */
  timeout: number;
}

export interface FetcherEvents {
  result: [Result];
  badLine: [BadLine];
  retry: [{ url: string; error: string; delay: number }];
  breaker: [CircuitStateChange & { origin: string }];
}

export type List = AsyncIterable<Entry | BadLine> | Iterable<Entry | BadLine>;

const MAX_AUTO_WORKERS = 256;
const MAX_AUTO_FLOOR = 32;

/**
 * Fetches one list. A URL goes: queue → backlog → retry → its host's slot → its host's turn → pool.
 * The pool comes last, so that whatever a URL has to wait for, it waits without a worker.
 */
export class Fetcher extends EventEmitter<FetcherEvents> {
  readonly counts = { listed: 0, badLines: 0, succeeded: 0, failed: 0, retries: 0, bytes: 0 };
  readonly pool: Pool;
  readonly hosts: Hosts;
  /** Until then, `counts.listed` is not the total. */
  listEnded = false;

  readonly #settings: Settings;
  readonly #output: Destination;
  readonly #queue = new BoundedQueue<Entry>(1024);
  readonly #backlog: Backlog;
  readonly #slots: KeyedSemaphore<string>;
  readonly #clients: KeyedResourcePool<string, Client>;
  readonly #stop = new AbortController();
  #fatalError: unknown;

  constructor(settings: Settings, output: Destination) {
    super();
    this.#settings = settings;
    this.#output = output;
    const { concurrency, timeout } = settings;
    const maxWorkers = concurrency === 'auto' ? MAX_AUTO_WORKERS : concurrency;
    const perHost = Math.min(settings.perHost, maxWorkers);

    this.pool = new Pool({
      name: 'fetcher',
      maxWorkers,
      agingInterval: AGING_INTERVAL,
      scaling: concurrency === 'auto' ? adaptive() : undefined,
    });
    this.#slots = new KeyedSemaphore(perHost);
    this.#clients = new KeyedResourcePool({
      create: (origin) =>
        new Client(origin, { connect: { timeout }, headersTimeout: timeout, bodyTimeout: timeout }),
      destroy: (client) => client.destroy(),
      maxPerKey: perHost,
      max: maxWorkers + 128,
    });
    this.hosts = new Hosts((origin) => {
      const host = new Host(origin, { ...settings, perHost });
      host.breaker.on('state', (change) => this.emit('breaker', { origin, ...change }));
      return host;
    });
    this.#backlog = new Backlog({
      places: 4096 + maxWorkers,
      placesPerHost: 64 + perHost,
      spillPath: join(output.scratch, 'backlog'),
      signal: this.#stop.signal,
      work: (job) => this.hosts.use(job.origin, (host) => this.#visit(job, host)),
      onError: this.#halt,
    });
  }

  /** URLs that have been read, and are neither finished nor running. */
  get waiting(): number {
    const { listed, succeeded, failed } = this.counts;
    return Math.max(0, listed - succeeded - failed - this.pool.stats().running);
  }

  /** Rejects only if the list cannot be read, or the output directory's own files written. */
  async run(list: List): Promise<void> {
    void this.#read(list);
    try {
      for await (const entry of this.#queue) await this.#backlog.add(toJob(entry));
    } catch (error) {
      this.#halt(error);
    }
    await this.#backlog.close();
    await this.pool.close({ mode: 'finish' });
    await this.#clients.close();
    if (this.#fatalError) throw this.#fatalError;
  }

  /** Starts no more requests. `'finish'` lets the running ones end, and `'abort'` does not. */
  stop(mode: 'finish' | 'abort'): void {
    this.#stop.abort(new Error('Interrupted'));
    this.#queue.close();
    void this.pool.close({ mode });
  }

  readonly #halt = (error: unknown): void => {
    if (error === this.#stop.signal.reason) return;
    this.#fatalError ??= error;
    this.stop('finish');
  };

  async #read(list: List): Promise<void> {
    try {
      for await (const item of list) {
        if ('problem' in item) {
          this.counts.badLines++;
          this.emit('badLine', item);
        } else {
          this.counts.listed++;
          await this.#queue.put(item);
        }
      }
      this.listEnded = true;
    } catch (error) {
      if (!this.#stop.signal.aborted) this.#fatalError ??= error;
    }
    this.#queue.close();
  }

  /** Resolves to true if the job was redirected to another host, which it then queues for afresh. */
  async #visit(job: Job, host: Host): Promise<boolean> {
    if (this.#settings.concurrency === 'auto') this.#fitFloor();
    let outcome: SavedFile | string;
    try {
      let reply: Reply;
      while ('redirect' in (reply = await this.#requestWithRetries(job, host))) {
        followRedirect(job, reply.redirect);
        if (job.origin !== host.origin) return true;
      }
      outcome = 'saved' in reply ? reply.saved : reply.refusal;
    } catch (error) {
      if (this.#stop.signal.aborted && job.attempts === 0) return false;
      outcome = error instanceof ClosedError ? 'Interrupted' : describeError(error);
    }
    await this.#record(toResult(job, outcome));
    return false;
  }

  /**
   * `adaptive()` sees one service, so it would shrink the pool for all hosts when one fails, and
   * learns nothing while slow ones hold every worker. The floor has a worker for each host, and more.
   */
  #fitFloor(): void {
    const floor = Math.min(this.hosts.inUse + Math.min(this.#settings.perHost, 4), MAX_AUTO_FLOOR);
    if (floor !== this.pool.minWorkers) this.pool.minWorkers = floor;
  }

  #requestWithRetries(job: Job, host: Host): Promise<Reply> {
    const { signal } = this.#stop;
    let latest: Promise<Reply> | undefined;
    const replied = retry(({ attempt }) => (latest = this.#request(job, host, attempt)), {
      ...retryRules(host, this.#settings.retries),
      signal,
      onRetry: ({ error, delay }) => {
        this.counts.retries++;
        this.emit('retry', { url: job.url, error: describeError(error), delay });
      },
    });
    // An aborted `retry` does not wait for its running attempt, but Ctrl-C must.
    return replied.catch(() => latest ?? replied);
  }

  async #request(job: Job, host: Host, attempt: number): Promise<Reply> {
    const { signal } = this.#stop;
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
            if (attempt > 1 || job.redirects === 0) job.attempts++;
            return this.#clients.use(host.origin, (client) =>
              exchange(job, { client, report, output: this.#output, signal: context.signal }),
            );
          })
          .finally(turn.release);
        if (reply) return reply;
      }
    } finally {
      slot.release();
    }
  }

  async #record(result: Result): Promise<void> {
    await this.#output.record(result);
    this.counts[result.ok ? 'succeeded' : 'failed']++;
    this.counts.bytes += result.bytes;
    this.emit('result', result);
  }
}
