import { EventEmitter } from 'node:events';
import { BoundedQueue } from '@weir/bounded-queue';
import type { CircuitStateChange } from '@weir/circuit-breaker';
import { ClosedError, type Pool } from '@weir/pool';
import { retry } from '@weir/retry';
import type { Reply } from '../http/exchange.js';
import { describeError } from '../http/failures.js';
import type { BadLine, Entry } from '../list/entry.js';
import { type Destination, DiskError, type SavedFile } from '../output/output.js';
import type { Result } from '../output/results-file.js';
import { Backlog } from './backlog.js';
import type { Host } from './host.js';
import { agedPriority, followRedirect, type Job, toJob, toResult } from './job.js';
import { Requester, type RequestSettings } from './requester.js';
import { retryRules } from './retries.js';

export type Settings = RequestSettings & { retries: number };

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
  readonly hosts: ReadonlyMap<string, Host>;
  /** Whether `counts.listed` is the total yet. */
  listEnded = false;

  readonly #queue = new BoundedQueue<Entry>(READ_AHEAD);
  readonly #backlog: Backlog;
  readonly #requester: Requester;
  readonly #stop = new AbortController();
  #fatalError: unknown;

  constructor(
    private readonly settings: Settings,
    private readonly output: Destination,
  ) {
    super();
    this.#requester = new Requester(settings, output, ({ origin, breaker }) => {
      breaker.on('state', (change) => this.emit('breaker', { origin, ...change }));
    });
    this.pool = this.#requester.pool;
    this.hosts = this.#requester.hosts;
    this.#backlog = new Backlog({
      places: WAITING + this.pool.maxWorkers,
      placesPerHost: WAITING_PER_HOST + Math.min(settings.perHost, this.pool.maxWorkers),
      spillFolder: output.scratch,
      signal: this.#stop.signal,
      work: (job) => this.#visit(job),
      onError: this.#halt,
    });
  }

  /** Rejects only if the list cannot be read, or the disk fails. */
  async run(list: List): Promise<void> {
    void this.#read(list);
    try {
      for await (const entry of this.#queue) {
        this.#stop.signal.throwIfAborted();
        const whole = await this.output.findWhole?.(entry);
        await (whole ? this.output.record(whole) : this.#backlog.add(toJob(entry)));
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
  async #visit(job: Job): Promise<boolean> {
    const { origin } = job;
    let outcome: SavedFile | string;
    try {
      let reply: Reply;
      while ('redirect' in (reply = await this.#requestWithRetries(job))) {
        followRedirect(job, reply);
        if (job.origin !== origin) return true;
      }
      outcome = 'saved' in reply ? reply.saved : reply.refusal;
    } catch (error) {
      if (error instanceof DiskError) this.#halt(error);
      if (this.#stop.signal.aborted && job.attempts === 0) return false;
      outcome = error instanceof ClosedError ? 'Interrupted' : describeError(error);
    }
    const result = toResult(job, outcome);
    await this.output.record(result);
    this.counts[result.ok ? 'succeeded' : 'failed']++;
    this.counts.bytes += result.bytes;
    this.emit('result', result);
    return false;
  }

  #requestWithRetries(job: Job): Promise<Reply> {
    const { signal } = this.#stop;
    const since = performance.now();
    let latest: Promise<Reply> | undefined;
    const request = ({ attempt }: { attempt: number }): Promise<Reply> => {
      // A retry keeps its place. The last of several does not, or an outage would spend them all.
      const keepsPlace = attempt > 1 && attempt <= Math.max(2, this.settings.retries);
      const priority = keepsPlace ? agedPriority(job, since) : job.priority;
      return (latest = this.#requester.request(job, attempt, priority));
    };
    const replied = retry(request, {
      ...retryRules(this.#requester.host(job.origin), this.settings.retries),
      signal,
      onRetry: ({ error, delay }) => {
        this.counts.retries++;
        this.emit('retry', { url: job.url, error: describeError(error), delay });
      },
    });
    // An aborted `retry` does not wait for its running attempt, but Ctrl-C must.
    return replied.catch(() => latest ?? replied);
  }
}
