import type { ScalingSample } from './policy.js';

/** The latency that a batch of attempts met at one level of concurrency. */
export interface Measurement {
  limit: number;
  /** How much of the limit was in use. */
  concurrency: number;
  /** How many times each worker was heard from. */
  rounds: number;
  /** The logarithm of the typical time spent for each success. */
  latency: number;
  /** The variance of `latency`. */
  noise: number;
}

const SMALLEST_BATCH = 10;
/** Batches that the scatter is averaged over. */
const SCATTER_MEMORY = 10;
/** Below this many milliseconds a duration says more about the clock than about the task. */
const SHORTEST_DURATION = 0.001;

/**
 * Turns samples into measurements. It averages the square roots of durations: a plain mean is ruled
 * by the rare slow call, and a median or a minimum misses a queue that only some calls wait in.
 */
export class LatencyMeter {
  #limit = 0;
  #toSkip = 0;
  #batch = emptyBatch();
  #betweenBatches = true;
  #batches = 0;
  /** The variance that one sample brings to a measurement: about 1 for exponential durations. */
  #scatter = 0;

  /** Returns a measurement when this sample ends a batch. */
  record(sample: ScalingSample): Measurement | undefined {
    const { successes } = this.#batch;
    // Inside a batch, a small step is the failure ceiling moving, and does not spoil it.
    const tolerance = this.#betweenBatches ? 0 : this.#limit / 10;
    this.#betweenBatches = false;
    if (Math.abs(sample.limit - this.#limit) <= tolerance) return this.#add(sample);
    // A batch cut short still counts, or a ceiling that keeps moving would hide every queue.
    const measurement = successes >= SMALLEST_BATCH ? this.#finish() : undefined;
    this.#follow(sample.limit);
    return measurement;
  }

  #add({ duration, outcome, running, limit }: ScalingSample): Measurement | undefined {
    if (this.#toSkip > 0) return void this.#toSkip--;

    const batch = this.#batch;
    const root = Math.sqrt(Math.max(duration, SHORTEST_DURATION));
    batch.peak = Math.max(batch.peak, running);
    if (outcome !== 'success') {
      batch.failures++;
      batch.failedTime += duration;
      return;
    }
    batch.roots += root;
    batch.time += root * root;
    const rounds = 2 + Math.min(this.#scatter, 1);
    if (++batch.successes < Math.max(SMALLEST_BATCH, rounds * limit)) return;
    this.#betweenBatches = true;
    return this.#finish();
  }

  #follow(limit: number): void {
    const previous = this.#limit;
    this.#limit = limit;
    // Attempts that began under the old limit say nothing of the new one. After a cut the last of
    // them are the slowest, so they get longer to leave.
    const stale = limit > previous ? limit : previous + Math.min(previous - limit, 2 * limit);
    // When durations scatter, the first to finish under the new limit are the short ones. A small
    // limit gives too few samples to spare any for this.
    const early = 1.5 * Math.min(this.#scatter, 1) * Math.max(0, limit - 8);
    this.#toSkip = Math.max(this.#toSkip, stale + early) - 1;
    this.#batch = emptyBatch();
  }

  #finish(): Measurement {
    const { successes, roots, time, failures, failedTime, peak } = this.#batch;
    this.#batch = emptyBatch();
    const scatter = (4 * Math.max(0, (time * successes) / roots ** 2 - 1)) / (1 - 1 / successes);
    this.#scatter += (scatter - this.#scatter) / Math.min(++this.#batches, SCATTER_MEMORY);
    // Time lost to failures is part of the price of a success, but one hung call must not rule it.
    const waste = Math.min(failedTime / time, failures / successes);
    // One short of the limit counts as full, for callers whose `running` omits the finished attempt.
    const concurrency = Math.min(this.#limit, peak + 1);
    return {
      limit: this.#limit,
      concurrency,
      rounds: Math.min(successes / concurrency, SMALLEST_BATCH),
      latency: 2 * Math.log(roots / successes) + Math.log1p(waste),
      noise: (this.#scatter + waste / (1 + waste)) / successes,
    };
  }
}

function emptyBatch(): Record<
  'successes' | 'roots' | 'time' | 'failures' | 'failedTime' | 'peak',
  number
> {
  return { successes: 0, roots: 0, time: 0, failures: 0, failedTime: 0, peak: 0 };
}
