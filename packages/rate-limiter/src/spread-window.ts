import type { Allowance, Refund } from './allowance.js';
import { RollingWindow } from './rolling-window.js';

/** How much of a timer's lateness is made up for. Browsers stretch short timers to 4 ms. */
const MAX_CATCH_UP = 4;

/** Taken off each gap, so that three thirds of a second never add up to more than a second. */
const ROUNDING = 1e-6;

interface Start {
  /** When it was due, which is before `time` if a timer was late. */
  readonly slot: number;
  readonly time: number;
  weight: number;
}

/**
 * A rolling window that also spaces starts evenly: each takes a slot, and the next slot is
 * `weight * interval / limit` later.
 *
 * Timers are coarse, so a start that one has delayed keeps the slot it was due. Otherwise the delays
 * would add up, and no rate above one start a millisecond could be reached.
 */
export class SpreadWindow implements Allowance {
  readonly #window: RollingWindow;
  readonly #interval: number;
  #limit: number;
  #last: Start = { slot: -Infinity, time: -Infinity, weight: 0 };
  #beforeLast = this.#last;

  constructor(limit: number, interval: number) {
    this.#window = new RollingWindow(limit, interval);
    this.#limit = limit;
    this.#interval = interval;
  }

  available(time: number): number {
    if (this.#due() > time) return 0;
    const gap = this.#gap(1);
    const slots = gap === 0 ? Infinity : 1 + Math.floor((time - this.#slot(time, time)) / gap);
    return Math.min(slots, this.#window.available(time));
  }

  blockedUntil(weight: number, time: number): number {
    return Math.max(this.#due(), this.#window.blockedUntil(weight, time));
  }

  add(weight: number, time: number, meantFor: number): void {
    this.#window.add(weight, time);
    this.#beforeLast = this.#last;
    this.#last = { slot: this.#slot(time, meantFor), time, weight };
  }

  refundForLast(): Refund {
    const refundWindow = this.#window.refundForLast();
    const start = this.#last;
    const before = this.#beforeLast;
    return (weight, time) => {
      refundWindow(weight, time);
      start.weight -= weight;
      if (start !== this.#last || start.weight > 0) return;
      // A late start leaves its time behind, so that the next one can make up the same lateness.
      this.#last = start.slot < start.time ? { ...before, time: start.time } : before;
    };
  }

  addDebt(weight: number, time: number): void {
    this.#window.addDebt(weight, time);
    if (this.#due() > time) this.#last.weight += weight;
    else this.#last = { slot: time, time, weight };
  }

  setLimit(limit: number): void {
    this.#window.setLimit(limit);
    this.#limit = limit;
  }

  isClear(time: number): boolean {
    return this.#window.isClear(time) && this.#due() <= time;
  }

  /** The earliest time for the next start. */
  #due(): number {
    return this.#last.slot + this.#gap(this.#last.weight);
  }

  #slot(time: number, meantFor: number): number {
    const due = this.#due();
    const earliest = time - MAX_CATCH_UP;
    const catchingUp = due <= this.#last.time && this.#last.time > earliest;
    return Math.max(due, earliest, catchingUp ? due : meantFor);
  }

  #gap(weight: number): number {
    if (weight === 0 || this.#limit === Infinity) return 0;
    return Math.max(0, (weight * this.#interval) / this.#limit - ROUNDING);
  }
}
