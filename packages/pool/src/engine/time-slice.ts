import { nextTurn, now } from '@weir/core';

const MAX_UNCHECKED_STARTS = 7;

/** Keeps a stream of tasks that never wait for I/O from starving the event loop. */
export class TimeSlice {
  readonly #length: number;
  readonly #onNextSlice: () => void;
  #cancelTurn: (() => void) | undefined;
  #turnStart = 0;
  #lastCheck = 0;
  #quickChecks = 0;
  #unchecked = 0;
  #spent = false;

  constructor(length: number, onNextSlice: () => void) {
    this.#length = length;
    this.#onNextSlice = onNextSlice;
  }

  /** Whether a task may start in this turn. After a no, `onNextSlice` is called in the next. */
  allowsStart(): boolean {
    if (this.#unchecked === 0) return this.#length === Infinity || this.#check();
    this.#unchecked--;
    return true;
  }

  stop(): void {
    this.#cancelTurn?.();
  }

  #check(): boolean {
    const time = now();
    if (this.#cancelTurn === undefined) {
      this.#cancelTurn = nextTurn(this.#onTurn);
      this.#turnStart = this.#lastCheck = time;
      return true;
    }
    // The clock costs as much as a trivial task, so it is read less often while tasks prove trivial.
    this.#quickChecks = time - this.#lastCheck < this.#length / 100 ? this.#quickChecks + 1 : 0;
    this.#lastCheck = time;
    this.#spent = time - this.#turnStart >= this.#length;
    if (!this.#spent) this.#unchecked = Math.min(this.#quickChecks >> 3, MAX_UNCHECKED_STARTS);
    return !this.#spent;
  }

  readonly #onTurn = (): void => {
    const spent = this.#spent;
    this.#cancelTurn = undefined;
    this.#spent = false;
    this.#quickChecks = this.#unchecked = 0;
    if (spent) this.#onNextSlice();
  };
}
