import type { Allowance, Refund } from './allowance.js';

interface Batch {
  expiresAt: number;
  weight: number;
  next: Batch | undefined;
}

/**
 * Allows `limit` starts in any `interval` ms, by remembering those of the last one, oldest first.
 *
 * Starts that expire in the same millisecond share a record and expire with the last of them, which
 * no timer could tell apart. So there is at most one record for each millisecond of the interval,
 * however high the limit.
 */
export class RollingWindow implements Allowance {
  readonly #interval: number;
  #limit: number;
  #oldest: Batch | undefined;
  #newest: Batch | undefined;
  #weight = 0;

  constructor(limit: number, interval: number) {
    this.#limit = limit;
    this.#interval = interval;
  }

  available(time: number): number {
    return Math.max(0, this.#limit - this.#weightAt(time));
  }

  blockedUntil(weight: number, time: number): number {
    return weight <= this.available(time) ? time : (this.#oldest?.expiresAt ?? Infinity);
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

  refundForLast(): Refund {
    const batch = this.#newest!;
    return (weight, time) => {
      this.#weightAt(time);
      if (batch.weight === 0) return;
      batch.weight -= weight;
      this.#weight -= weight;
    };
  }

  addDebt(weight: number, time: number): void {
    this.#weightAt(time);
    this.add(weight, time);
  }

  setLimit(limit: number): void {
    this.#limit = limit;
  }

  isClear(time: number): boolean {
    return this.#weightAt(time) === 0;
  }

  /** Forgets the starts that have left the window, and gives the weight of the rest. */
  #weightAt(time: number): number {
    for (let batch; (batch = this.#oldest) && batch.expiresAt <= time;) {
      this.#weight -= batch.weight;
      this.#oldest = batch.next;
      // A reservation may keep this record: leave it nothing to refund, and no later ones to keep.
      batch.weight = 0;
      batch.next = undefined;
    }
    if (!this.#oldest) this.#newest = undefined;
    return this.#weight;
  }
}
