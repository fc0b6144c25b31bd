import type { Measurement } from './latency-meter.js';
import { Mixture } from './mixture.js';

// Every latency in this file is a logarithm, so a difference is a ratio.

/** One possible service, with the unloaded latency that it would have if it were the real one. */
interface Hypothesis {
  readonly slots: number;
  readonly logSlots: number;
  /** Past `slots`, latency grows as this power of concurrency. */
  readonly slope: number;
  /** Its share of the chance that the capacity has just changed. */
  readonly prior: number;
  probability: number;
  /** The unloaded latency, and that estimate's variance. */
  base: number;
  variance: number;
}

const LARGEST_CAPACITY = 100_000;
const GRID_STEP = 1.04;
/** A plain queue, and a service that overload makes less efficient as well. */
const SHAPES = [
  { slope: 1, share: 0.7 },
  { slope: 1.8, share: 0.3 },
];

// The chance, in one round trip, of a sudden change.
const NEW_CAPACITY = 0.008;
const NEW_SPEED = 0.0015;
const NEW_BOTH = 0.0005;

// Variances of latency.
const UNKNOWN = 1e4;
const SUDDEN_CHANGE = 1;
const DRIFT = 0.01 ** 2;
const LEAST_JITTER = 0.02 ** 2;

/** An unloaded latency this far above the best one known may be a queue that was misread. */
const SUSPICIOUS_SLOWDOWN = Math.log(1.65);

/**
 * Estimates a service's capacity from its latency, which is flat up to the capacity and grows with
 * concurrency beyond it.
 *
 * A Bayesian filter keeps every capacity in play. When latency jumps, "fewer slots" and "slower
 * service" both explain it and both stay likely, until a measurement at another limit parts them.
 */
export class CapacityModel {
  readonly #hypotheses: Hypothesis[] = [];
  #bestBase = Infinity;
  /** Variance between batches that the scatter inside them does not account for. */
  jitter = LEAST_JITTER;

  constructor(guess: number) {
    for (let slots = 1, next; slots < LARGEST_CAPACITY; slots = next) {
      next = Math.max(slots + 1, Math.round(slots * GRID_STEP));
      for (const { slope, share } of SHAPES) {
        // Small capacities are likelier, and cheaper to try. The priors add up to about 1.
        const prior = share * (slots ** -0.4 - next ** -0.4);
        this.#hypotheses.push({
          slots,
          logSlots: Math.log(slots),
          slope,
          prior,
          probability: prior * Math.min(1, (4 * slots) / guess) ** 2,
          base: 0,
          variance: UNKNOWN,
        });
      }
    }
    this.#normalize();
  }

  /** The capacity that the real one is at or below, with this probability. */
  quantile(probability: number): number {
    for (const hypothesis of this.#hypotheses) {
      if ((probability -= hypothesis.probability) <= 0) return hypothesis.slots;
    }
    return LARGEST_CAPACITY;
  }

  observe({ concurrency, rounds, latency, noise: samplingNoise }: Measurement): void {
    const load = Math.log(concurrency);
    const noise = samplingNoise + this.jitter;
    const drift = DRIFT + this.jitter / 5;
    const impliedBase = ({ slope, logSlots }: Hypothesis): number =>
      latency - slope * Math.max(0, load - logSlots);

    const bases = new Mixture();
    const errors = new Mixture();
    for (const hypothesis of this.#hypotheses) {
      const { probability, base, variance } = hypothesis;
      bases.add(probability, base, variance);
      errors.add(probability, impliedBase(hypothesis) - base, variance);
    }
    const { mean: usualBase, variance: usualVariance } = bases;
    const misread = this.#suspectsQueue(bases);

    for (const hypothesis of this.#hypotheses) {
      const { probability, prior, base, variance, slots } = hypothesis;
      const seen = impliedBase(hypothesis);
      const next = new Mixture();
      // A Kalman step for each history that could lead here, weighted by how well it foresaw this.
      const consider = (chance: number, expected: number, uncertainty: number): void => {
        const spread = uncertainty + noise;
        const fit = Math.exp((seen - expected) ** 2 / spread / -2) / Math.sqrt(spread);
        const gain = uncertainty / spread;
        // No weight may reach zero, or an absurd measurement would leave nothing to divide by.
        next.add(chance * fit + 1e-200, expected + gain * (seen - expected), gain * noise);
      };
      consider(probability, base, variance + drift);
      consider(probability * NEW_SPEED * rounds, base, variance + SUDDEN_CHANGE);
      consider(prior * NEW_CAPACITY * rounds, usualBase, usualVariance + DRIFT);
      consider(prior * NEW_BOTH * rounds, usualBase, usualVariance + SUDDEN_CHANGE);
      // Undoing the prior's tilt makes this doubt as strong for a large service as for a small one.
      if (misread) consider(0.75 * prior * slots ** 0.4, this.#bestBase, 0.02);
      hypothesis.probability = next.weight;
      hypothesis.base = next.mean;
      hypothesis.variance = next.variance;
    }
    this.#normalize();
    this.#learnJitter(errors, noise);
  }

  /** The best latency creeps up while it is in doubt, so a service that is slower is believed. */
  #suspectsQueue({ mean, variance }: Mixture): boolean {
    this.#bestBase = Math.min(this.#bestBase, mean + 2 * Math.sqrt(variance));
    const slowdown = mean - this.#bestBase;
    if (slowdown <= SUSPICIOUS_SLOWDOWN) return false;
    this.#bestBase += 0.07 * slowdown;
    return true;
  }

  /** Pauses and busy neighbours move whole batches. Unless that is learned, each looks like news. */
  #learnJitter(errors: Mixture, noise: number): void {
    const expected = errors.variance + noise;
    // Capped, so that a real change does not pass for jitter.
    const surprise = Math.min(errors.mean ** 2 / expected, 6) - 1;
    this.jitter = Math.max(LEAST_JITTER, this.jitter + (0.025 * surprise * noise ** 2) / expected);
  }

  #normalize(): void {
    const total = this.#hypotheses.reduce((sum, { probability }) => sum + probability, 0);
    for (const hypothesis of this.#hypotheses) hypothesis.probability /= total;
  }
}
