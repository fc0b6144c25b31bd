import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { BoundedQueue } from '@weir/bounded-queue';
import type { CircuitStateChange } from '@weir/circuit-breaker';
import { ClosedError, type Pool } from '@weir/pool';
import { retry } from '@weir/retry';
import type { BadLine, Entry } from '../list/entry.js';
import { type Destination, DiskError, type SavedFile } from '../output/output.js';
import type { Result } from '../output/results-file.js';
import { Backlog } from './backlog.js';
import type { Reply } from '../http/exchange.js';
import { describeError } from '../http/failures.js';
import { Host, type HostSettings } from './host.js';
import { Hosts } from './hosts.js';
import { followRedirect, type Job, toJob, toResult } from './job.js';
import { Requester, type RequestSettings } from './requester.js';
import { retryRules } from './retries.js';
import { mostWorkers } from './workers.js';

export interface Settings extends HostSettings, RequestSettings {
  retries: number;
}

export interface FetcherEvents {
  result: [Result];
  badLine: [BadLine];
  retry: [{ url: string; error: string; delay: number }];
  breaker: [CircuitStateChange & { origin: string }];
}

export type List = AsyncIterable<Entry | BadLine> | Iterable<Entry | BadLine>;

const READ_AHEAD = 1024;
/** URLs that wait in memory, besides those that are running. */
const WAITING = 4096;
const WAITING_PER_HOST = 64;

/** Fetches one list. A URL goes: queue → backlog → redirects → retries → `Requester` → result. */
export class Fetcher extends EventEmitter<FetcherEvents> {
  readonly counts = {
    listed: 0,
    badLines: 0,
    succeeded: 0,
    skipped: 0,
    failed: 0,
    retries: 0,
    bytes: 0,
  };
  readonly pool: Pool;
  readonly hosts: Hosts;
  /** Whether `counts.listed` is the total yet. */
  listEnded = false;

  readonly #retries: number;
  readonly #output: Destination;
  readonly #queue = new BoundedQueue<Entry>(READ_AHEAD);
  readonly #backlog: Backlog;
  readonly #requester: Requester;
  readonly #stop = new AbortController();
  #fatalError: unknown;

  constructor(settings: Settings, output: Destination) {
    super();
    this.#retries = settings.retries;
    this.#output = output;
    const maxWorkers = mostWorkers(settings.concurrency);
    const perHost = Math.min(settings.perHost, maxWorkers);

    this.hosts = new Hosts((origin) => {
      const host = new Host(origin, { ...settings, perHost });
      host.breaker.on('state', (change) => this.emit('breaker', { origin, ...change }));
      return host;
    });
    this.#requester = new Requester({ ...settings, perHost }, this.hosts, output);
    this.pool = this.#requester.pool;
    this.#backlog = new Backlog({
      places: WAITING + maxWorkers,
      placesPerHost: WAITING_PER_HOST + perHost,
      spillPath: join(output.scratch, 'backlog'),
      signal: this.#stop.signal,
      work: (job) => this.hosts.use(job.origin, (host) => this.#visit(job, host)),
      onError: this.#halt,
    });
  }

  /** URLs that have been read, and are neither finished nor running. */
  get waiting(): number {
    const { listed, succeeded, skipped, failed } = this.counts;
    return Math.max(0, listed - succeeded - skipped - failed - this.pool.stats().running);
  }

  /** Rejects only if the list cannot be read, or the output directory's own files written. */
  async run(list: List): Promise<void> {
    void this.#read(list);
    try {
      for await (const entry of this.#queue) {
        this.#stop.signal.throwIfAborted();
        const whole = await this.#output.findWhole?.(entry);
        await (whole ? this.#output.record(whole) : this.#backlog.add(toJob(entry)));
        if (whole) this.counts.skipped++;
      }
    } catch (error) {
      this.#halt(error);
    }
    await this.#backlog.close();
    await this.#requester.close();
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
    let outcome: SavedFile | string;
    try {
      let reply: Reply;
      while ('redirect' in (reply = await this.#requestWithRetries(job, host))) {
        followRedirect(job, reply);
        if (job.origin !== host.origin) return true;
      }
      outcome = 'saved' in reply ? reply.saved : reply.refusal;
    } catch (error) {
      if (error instanceof DiskError) this.#halt(error);
      if (this.#stop.signal.aborted && job.attempts === 0) return false;
      outcome = error instanceof ClosedError ? 'Interrupted' : describeError(error);
    }
    await this.#record(toResult(job, outcome));
    return false;
  }

  #requestWithRetries(job: Job, host: Host): Promise<Reply> {
    const { signal } = this.#stop;
    let latest: Promise<Reply> | undefined;
    const request = ({ attempt }: { attempt: number }): Promise<Reply> =>
      (latest = this.#requester.request(job, host, attempt, signal));
    const replied = retry(request, {
      ...retryRules(host, this.#retries),
      signal,
      onRetry: ({ error, delay }) => {
        this.counts.retries++;
        this.emit('retry', { url: job.url, error: describeError(error), delay });
      },
    });
    // An aborted `retry` does not wait for its running attempt, but Ctrl-C must.
    return replied.catch(() => latest ?? replied);
  }

  async #record(result: Result): Promise<void> {
    await this.#output.record(result);
    this.counts[result.ok ? 'succeeded' : 'failed']++;
    this.counts.bytes += result.bytes;
    this.emit('result', result);
  }
}
