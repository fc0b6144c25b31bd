/** A measurement this many standard deviations from an estimate is a change, and not bad luck. */
export const SURPRISE = 3.3;
/** The variance that an estimate gains between measurements, however precise they are. */
const DRIFT = 0.015 ** 2;

/** A running average of noisy measurements, weighted by their precision, that jumps at a change. */
export class Estimate {
  readonly #agility: number;
  value = 0;
  variance = 1e9;

  /** `agility` is the share of a measurement's noise by which the truth may move until the next. */
  constructor(agility: number) {
    this.#agility = agility;
  }

  /** How many standard deviations above the estimate a measurement is. `noise` is its variance. */
  deviation(value: number, noise: number): number {
    return (value - this.value) / Math.sqrt(this.variance + noise);
  }

  update(value: number, noise: number): void {
    const error = value - this.value;
    if (Math.abs(this.deviation(value, noise)) > SURPRISE) this.variance += error ** 2;
    const weight = this.variance / (this.variance + noise);
    this.value += weight * error;
    this.variance = (weight + this.#agility) * noise + DRIFT;
  }

  reset(value: number, variance: number): void {
    this.value = value;
    this.variance = variance;
  }
}
