import { noop } from '@weir/core';
import { RateLimiter, type Reservation } from '@weir/rate-limiter';
import { capacityOf, type CheckedLimits, type Costs } from './limits.js';

/** The limits that one process keeps to by itself while Redis is down. */
export class LocalLimit {
  readonly #limits: CheckedLimits;
  readonly #limiters: [name: string, limiter: RateLimiter][];
  readonly #onRoom: () => void;
  #watch: AbortController | undefined;

  /** `onRoom`: the rate that last refused a start may now allow it. */
  constructor(limits: CheckedLimits, onRoom: () => void) {
    this.#limits = limits;
    this.#limiters = [...limits.rates].map(([name, rate]) => [name, new RateLimiter(rate)]);
    this.#onRoom = onRoom;
  }

  /** Forgetting it would forgive nothing. */
  get idle(): boolean {
    return this.#limiters.every(([, limiter]) => limiter.idle);
  }

  canEverFit(costs: Costs): boolean {
    return [...this.#limits.rates].every(
      ([name, rate]) => (costs.get(name) ?? 1) <= capacityOf(rate),
    );
  }

  /** Takes from every rate or from none. Gives the function that corrects the costs. */
  tryStart(costs: Costs, running: number): ((costs: Costs) => void) | undefined {
    this.stopWatching();
    if (running >= this.#limits.concurrency) return undefined;
    const taken = new Map<string, Reservation>();
    for (const [name, limiter] of this.#limiters) {
      const weight = costs.get(name) ?? 1;
      const reservation = limiter.tryReserve(weight);
      if (!reservation) {
        for (const other of taken.values()) other.charge(0);
        this.#watchFor(limiter, weight);
        return undefined;
      }
      taken.set(name, reservation);
    }
    return (actual) => actual.forEach((amount, name) => taken.get(name)?.charge(amount));
  }

  stopWatching(): void {
    this.#watch?.abort();
    this.#watch = undefined;
  }

  #watchFor(limiter: RateLimiter, weight: number): void {
    this.#watch = new AbortController();
    limiter.reserve({ weight, signal: this.#watch.signal }).then((reservation) => {
      reservation.charge(0);
      this.#onRoom();
    }, noop);
  }
}
