import { Pool, type TaskContext } from '@weir/pool';
import { KeyedResourcePool } from '@weir/resource-pool';
import { Connection, type ConnectionSettings } from '../http/connection.js';
import { type Answer, exchange, type ExchangeSettings, type Reply } from '../http/exchange.js';
import { isTimeout } from '../http/failures.js';
import type { Destination } from '../output/output.js';
import { Host, type HostSettings } from './host.js';
import { AGING_INTERVAL, type Job } from './job.js';

export type RequestSettings = HostSettings & ConnectionSettings & ExchangeSettings;

const MAX_AUTO_WORKERS = 256;
/** Connections kept open beyond one for each worker. */
const SPARE_CONNECTIONS = 128;
/** Longer than any backoff, so that a host is not forgotten between a URL's attempts. */
const FORGET_HOST_AFTER = 15_000;

/** Makes requests through one pool, in which each host is a key with limits of its own. */
export class Requester {
  readonly pool: Pool;
  /** The hosts that the pool knows, by origin. */
  readonly hosts = new Map<string, Host>();
  readonly #connections: KeyedResourcePool<string, Connection>;

  constructor(
    private readonly settings: RequestSettings,
    private readonly output: Destination,
    private readonly onNewHost: (host: Host) => void,
  ) {
    this.pool = new Pool({
      name: 'fetcher',
      maxWorkers: settings.concurrency === 'auto' ? MAX_AUTO_WORKERS : settings.concurrency,
      order: 'least-busy',
      agingInterval: AGING_INTERVAL,
      perKey: (origin: string) => this.host(origin).limits,
      keyIdleTimeout: FORGET_HOST_AFTER,
      pauseOnRetryAfter: true,
    });
    this.pool.on('scale', (event) => {
      if (event.key !== undefined) this.host(event.key as string).scale = event;
    });
    this.#connections = new KeyedResourcePool({
      create: (origin) => new Connection(origin, settings),
      destroy: (connection) => connection.close(),
      maxPerKey: Math.min(settings.perHost, this.pool.maxWorkers),
      max: this.pool.maxWorkers + SPARE_CONNECTIONS,
    });
  }

  host(origin: string): Host {
    let host = this.hosts.get(origin);
    if (host) return host;
    // A list may name a million hosts, so those that the pool has forgotten go here too.
    if (this.hosts.size > 2 * this.pool.stats().keys + 100) {
      for (const key of this.hosts.keys()) if (!this.pool.keyStats(key)) this.hosts.delete(key);
    }
    this.hosts.set(origin, (host = new Host(origin, this.settings)));
    this.onNewHost(host);
    return host;
  }

  /** Waits its turn with no worker, then makes one request. */
  async request(job: Job, attempt: number, priority: number): Promise<Reply> {
    const host = this.host(job.origin);
    if (host.refusal) throw host.refusal;
    const task = (context: TaskContext): Promise<Answer> => {
      // The first request after a redirect goes on with the same attempt.
      if (attempt > 1 || job.redirects === 0) job.attempts++;
      return this.#ask(job, host, context);
    };
    try {
      return await (
        await this.pool.run(task, { key: job.origin, priority, data: job })
      ).reply;
    } finally {
      this.#failWaiting(host);
    }
  }

  async close(): Promise<void> {
    await this.pool.close({ mode: 'finish' });
    await this.#connections.close();
  }

  /** The task ends at the headers, so that a long download is neither a long probe nor high latency. */
  async #ask(job: Job, host: Host, { signal, hold }: TaskContext): Promise<Answer> {
    const lease = await this.#connections.acquire(job.origin);
    const answer = exchange(job, lease.resource, this.output, this.settings, signal);
    const reply = answer.then(({ reply }) => reply).finally(() => lease.release());
    const stalled = reply.then(() => false, isTimeout);
    hold(reply);
    try {
      await answer;
      if (host.stallsBodies && (await stalled)) await reply;
    } catch (error) {
      host.noteFailure(error);
      throw error;
    }
    host.noteAnswer();
    void stalled.then((stalls) => (host.stallsBodies ||= stalls));
    return { reply };
  }

  #failWaiting({ origin, refusal }: Host): void {
    if (!refusal || !this.pool.keyStats(origin)?.queued) return;
    for (const task of this.pool.tasks()) {
      if (task.key === origin && task.status === 'queued') task.cancel(refusal);
    }
  }
}
