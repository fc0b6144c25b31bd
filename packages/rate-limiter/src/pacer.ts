/** How much of a timer's lateness is made up for. Browsers stretch short timers to 4 ms. */
const MAX_CATCH_UP = 4;

/** Taken off each gap, so that three thirds of a second never add up to more than a second. */
const ROUNDING = 1e-6;

/**
 * Spaces starts evenly: each takes a slot, and the next slot is `weight * interval / limit` later.
 *
 * Timers are coarse, so a start that one has delayed keeps the slot it was due. Otherwise the delays
 * would add up, and no rate above one start a millisecond could be reached.
 */
export class Pacer {
  readonly #interval: number;
  #lastSlot = -Infinity;
  #lastStart = -Infinity;
  #lastWeight = 0;

  constructor(interval: number) {
    this.#interval = interval;
  }

  /** The earliest time for the next start. */
  due(limit: number): number {
    if (this.#lastWeight === 0) return -Infinity;
    return this.#lastSlot + this.#gap(this.#lastWeight, limit);
  }

  /** How many starts of weight 1 are due at `time`. */
  available(limit: number, time: number): number {
    if (this.due(limit) > time) return 0;
    const gap = this.#gap(1, limit);
    return gap === 0 ? Infinity : 1 + Math.floor((time - this.#slot(limit, time, time)) / gap);
  }

  /** Records a start at `time` that a perfect timer would have made at `meantFor`. */
  add(weight: number, limit: number, time: number, meantFor: number): void {
    this.#lastSlot = this.#slot(limit, time, meantFor);
    this.#lastStart = time;
    this.#lastWeight = weight;
  }

  #slot(limit: number, time: number, meantFor: number): number {
    const due = this.due(limit);
    const earliest = time - MAX_CATCH_UP;
    const catchingUp = due <= this.#lastStart && this.#lastStart > earliest;
    return Math.max(due, earliest, catchingUp ? due : meantFor);
  }

  #gap(weight: number, limit: number): number {
    return limit === Infinity ? 0 : Math.max(0, (weight * this.#interval) / limit - ROUNDING);
  }
}
