import type { Task } from '@weir/pool';
import type { Fetcher } from '../engine/fetcher.js';
import { load } from '../view/state.js';
import type { Point } from './snapshot.js';

/** How far back the charts go, in seconds. */
export const SPAN = 60;
/** Rates and latencies cover this many ticks: one alone holds too few requests to be steady. */
const SMOOTHING = 4;

/** The recent past of a fetcher, for the charts. */
export class History {
  points: Point[] = [];
  readonly #fetcher: Fetcher;
  readonly #startedAt = performance.now();
  /** For each recent tick: the totals as it began, and the requests that ended in it. */
  readonly #ticks = [{ at: 0, fetched: 0, errors: 0, durations: [] as number[] }];

  constructor(fetcher: Fetcher) {
    this.#fetcher = fetcher;
    const starts = new WeakMap<Task, number>();
    const ended = ({ task }: { task: Task }): void => {
      this.#ticks.at(-1)!.durations.push(performance.now() - starts.get(task)!);
    };
    fetcher.pool.on('started', ({ task }) => starts.set(task, performance.now()));
    fetcher.pool.on('succeeded', ended);
    fetcher.pool.on('failed', ended);
  }

  get now(): number {
    return Math.round(performance.now() - this.#startedAt) / 1000;
  }

  tick(): void {
    const { counts } = this.#fetcher;
    const { running, limit, waiting } = load(this.#fetcher);
    const at = this.now;
    const totals = { fetched: counts.succeeded, errors: counts.failed + counts.retries };
    const before = this.#ticks[0]!;
    const rate = (name: keyof typeof totals): number =>
      Math.round((10 * (totals[name] - before[name])) / (at - before.at || 1)) / 10;
    const sorted = Float64Array.from(this.#ticks.flatMap((tick) => tick.durations)).sort();
    const percentile = (share: number): number | null =>
      sorted.length > 0 ? Math.round(10 * sorted[Math.floor(share * sorted.length)]!) / 10 : null;

    this.points = this.points.filter((point) => point.at > at - SPAN - 1);
    this.points.push({
      at,
      running,
      limit,
      waiting,
      fetched: rate('fetched'),
      errors: rate('errors'),
      p50: percentile(0.5),
      p95: percentile(0.95),
    });
    if (this.#ticks.push({ at, ...totals, durations: [] }) > SMOOTHING) this.#ticks.shift();
  }
}
