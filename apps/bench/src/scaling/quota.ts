export interface Quota {
  /** A bucket refills evenly, and a window all at once. */
  kind: 'bucket' | 'window';
  /** Calls a second. */
  rate: number;
  /** The most calls that may be made at once. */
  burst: number;
  /** Whether a refusal says how long to wait, in whole seconds as `Retry-After` does. */
  hint?: boolean;
  /** The status of a refusal. Default: 429. */
  status?: number;
}

/** Counts calls against a quota. */
export class QuotaMeter {
  #spent = 0;
  #refilledAt = 0;

  /** Spends one call and returns 0, or returns the milliseconds until there is one to spend. */
  take({ kind, rate, burst }: Quota, now: number): number {
    const refill = kind === 'window' ? burst : 1;
    const interval = (1000 * refill) / rate;
    const refills = Math.floor((now - this.#refilledAt) / interval);
    this.#refilledAt += refills * interval;
    this.#spent = Math.max(0, this.#spent - refills * refill);
    if (this.#spent + 1 > burst) return this.#refilledAt + interval - now;
    this.#spent++;
    return 0;
  }
}
