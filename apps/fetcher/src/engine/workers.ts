import { adaptive, Pool, type ScalingPolicy, type ScalingSample } from '@weir/pool';
import type { Hosts } from './hosts.js';
import { AGING_INTERVAL } from './job.js';
import { SharedSlowdown } from './slowdown.js';

export type Concurrency = number | 'auto';

const MAX_AUTO_WORKERS = 256;
/** Under `auto` each host in use has a worker, and there are a few more, up to this many in all. */
const MAX_FLOOR = 32;
const MAX_SPARE = 4;

/**
 * The pool, and under `auto` its limit. `adaptive()` expects one service, and would cut the workers
 * of all hosts when one is slow or fails. So it is told only what the hosts have in common.
 */
export class Workers {
  readonly pool: Pool;
  readonly #auto: boolean;
  readonly #spare: number;
  readonly #hosts: Pick<Hosts, 'inUse'>;
  readonly #slowdown = new SharedSlowdown();
  /** What `adaptive()` is to hear as the next tasks end, in place of the pool's own samples. */
  readonly #news: Pick<ScalingSample, 'duration' | 'outcome'>[] = [];

  constructor(concurrency: Concurrency, perHost: number, hosts: Pick<Hosts, 'inUse'>) {
    this.#auto = concurrency === 'auto';
    this.#spare = Math.min(perHost, MAX_SPARE);
    this.#hosts = hosts;
    this.pool = new Pool({
      name: 'fetcher',
      maxWorkers: mostWorkers(concurrency),
      agingInterval: AGING_INTERVAL,
      scaling: this.#auto ? this.#scaling : undefined,
    });
  }

  /** Call it before asking for a worker: no sample comes while stuck hosts hold them all. */
  fitFloor(): void {
    if (!this.#auto) return;
    const floor = Math.min(this.#hosts.inUse + this.#spare, MAX_FLOOR);
    if (floor !== this.pool.minWorkers) this.pool.minWorkers = floor;
  }

  /** Makes a request, from within a task, and learns from how it goes. */
  async observe<T>(host: object, request: () => Promise<T>): Promise<T> {
    if (!this.#auto) return request();
    const startedAt = performance.now();
    try {
      const reply = await request();
      const duration = this.#slowdown.measure(host, performance.now() - startedAt);
      this.#news.push({ duration, outcome: 'success' });
      return reply;
    } catch (error) {
      // Among several hosts, one that fails is left to its breaker. Only successes are timed.
      if (this.#hosts.inUse === 1) this.#news.push({ duration: 0, outcome: 'failure' });
      throw error;
    }
  }

  readonly #scaling: ScalingPolicy = (bounds) => {
    const scaler = adaptive()(bounds);
    return {
      initial: scaler.initial,
      onSample: (sample) => {
        const news = this.#news.shift();
        return news && scaler.onSample?.({ ...sample, ...news });
      },
    };
  };
}

export function mostWorkers(concurrency: Concurrency): number {
  return concurrency === 'auto' ? MAX_AUTO_WORKERS : concurrency;
}
