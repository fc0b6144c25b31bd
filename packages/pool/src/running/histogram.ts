import type { Percentiles } from '../api/observation.js';

/** Each bucket is this much wider than the last, so its middle is within 1% of all it holds. */
const GROWTH = 1.02;
const SMALLEST = 0.001;

/** Durations in logarithmic buckets: a few thousand at most, however many are recorded. */
export class Histogram {
  readonly #buckets = new Map<number, number>();
  #count = 0;
  #sum = 0;
  #min = Infinity;
  #max = 0;

  record(duration: number): void {
    const bucket = Math.round(Math.log(Math.max(duration / SMALLEST, 1)) / Math.log(GROWTH));
    this.#buckets.set(bucket, (this.#buckets.get(bucket) ?? 0) + 1);
    this.#count++;
    this.#sum += duration;
    this.#min = Math.min(this.#min, duration);
    this.#max = Math.max(this.#max, duration);
  }

  summary(): Percentiles {
    const count = this.#count;
    const max = this.#max;
    const min = Math.min(this.#min, max);
    const buckets = [...this.#buckets].sort(([a], [b]) => a - b);
    const at = (percent: number): number => {
      let rank = Math.ceil((count * percent) / 100);
      const bucket = buckets.find(([, size]) => (rank -= size) <= 0)?.[0];
      return Math.min(Math.max(bucket ? SMALLEST * GROWTH ** bucket : 0, min), max);
    };
    const mean = count && this.#sum / count;
    return { count, min, mean, p50: at(50), p90: at(90), p95: at(95), p99: at(99), max };
  }
}
