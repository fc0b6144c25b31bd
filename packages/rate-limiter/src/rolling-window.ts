interface Batch {
  expiresAt: number;
  weight: number;
  next: Batch | undefined;
}

/**
 * The starts of the last `interval` ms, oldest first.
 *
 * Starts that expire in the same millisecond share a record and expire with the last of them, which
 * no timer could tell apart. So there is at most one record for each millisecond of the interval,
 * however high the limit.
 */
export class RollingWindow {
  readonly #interval: number;
  #oldest: Batch | undefined;
  #newest: Batch | undefined;
  #weight = 0;

  constructor(interval: number) {
    this.#interval = interval;
  }

  /** When the weight next falls. */
  get nextExpiry(): number {
    return this.#oldest?.expiresAt ?? Infinity;
  }

  /** The weight of the starts that still count at `time`. */
  weightAt(time: number): number {
    while (this.#oldest && this.#oldest.expiresAt <= time) {
      this.#weight -= this.#oldest.weight;
      this.#oldest = this.#oldest.next;
    }
    if (!this.#oldest) this.#newest = undefined;
    return this.#weight;
  }

  add(weight: number, time: number): void {
    const expiresAt = time + this.#interval;
    const newest = this.#newest;
    this.#weight += weight;
    if (newest && Math.ceil(newest.expiresAt) === Math.ceil(expiresAt)) {
      newest.expiresAt = expiresAt;
      newest.weight += weight;
      return;
    }
    this.#newest = { expiresAt, weight, next: undefined };
    if (newest) newest.next = this.#newest;
    else this.#oldest = this.#newest;
  }
}
