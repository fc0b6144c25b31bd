import type { Allowance, Refund } from './allowance.js';

/** Holds up to `burst` tokens and gains `limit` each `interval`, evenly. A start takes its weight. */
export class TokenBucket implements Allowance {
  readonly #burst: number;
  readonly #interval: number;
  #limit: number;
  /** Below zero while there is a debt. */
  #tokens: number;
  #refilledAt = 0;
  /** Goes up whenever the bucket is seen full, when every earlier start has been made up for. */
  #timesFull = 0;

  constructor(limit: number, interval: number, burst: number) {
    this.#limit = limit;
    this.#interval = interval;
    this.#burst = this.#tokens = burst;
  }

  available(time: number): number {
    if (this.#limit === Infinity) return Infinity;
    return Math.max(0, Math.floor(this.#refill(time) + this.#rounding()));
  }

  blockedUntil(weight: number, time: number): number {
    if (weight <= this.available(time)) return time;
    return time + ((weight - this.#tokens - this.#rounding() / 2) * this.#interval) / this.#limit;
  }

  add(weight: number, time: number): void {
    this.#tokens = this.#refill(time) - weight;
  }

  refundForLast(): Refund {
    const timesFull = this.#timesFull;
    return (weight, time) => {
      const tokens = this.#refill(time);
      if (this.#timesFull === timesFull) this.#tokens = Math.min(this.#burst, tokens + weight);
    };
  }

  addDebt(weight: number, time: number): void {
    this.add(weight, time);
  }

  setLimit(limit: number, time: number): void {
    this.#refill(time);
    this.#limit = limit;
  }

  isClear(time: number): boolean {
    return this.#refill(time) === this.#burst;
  }

  /**
   * A shortfall this small is ignored, so that three thirds of a token make a whole one. It is at
   * most a millionth of a token, and at most a microsecond's refill.
   */
  #rounding(): number {
    return this.#limit < this.#interval / 1000 ? this.#limit / this.#interval / 1000 : 1e-6;
  }

  /** Brings the tokens up to date, and gives them. */
  #refill(time: number): number {
    const elapsed = Math.max(0, time - this.#refilledAt);
    this.#refilledAt = time;
    this.#tokens += this.#limit === Infinity ? Infinity : (elapsed * this.#limit) / this.#interval;
    if (this.#tokens + this.#rounding() >= this.#burst) {
      this.#tokens = this.#burst;
      this.#timesFull++;
    }
    return this.#tokens;
  }
}
