import { nextTurn, now } from '@weir/core';

const MAX_REUSES = 7;
/** A reading this soon after the last shows that nothing slow is happening. */
const QUICK_GAP = 0.05;

/**
 * The pool's view of time within one turn of the event loop. It keeps a stream of tasks that never
 * wait for I/O from starving that loop.
 *
 * Reading the clock costs as much as a trivial task, so a reading is reused a few times while the
 * calls prove to be close together, and never past the end of the turn.
 */
export class TurnClock {
  readonly #slice: number;
  readonly #onNextSlice: () => void;
  #cancelTurn: (() => void) | undefined;
  #time = -Infinity;
  #sliceEnd = Infinity;
  #quickReads = 0;
  #reuses = 0;
  #refused = false;

  constructor(slice: number, onNextSlice: () => void) {
    this.#slice = slice;
    this.#onNextSlice = onNextSlice;
  }

  /** The time, or a moment before it. */
  sample(): number {
    if (this.#reuses > 0) this.#reuses--;
    else this.#read();
    return this.#time;
  }

  /** Whether a task may start in this turn. After a no, `onNextSlice` is called in the next. */
  allowsStart(): boolean {
    if (this.#slice === Infinity) return true;
    if (this.sample() >= this.#sliceEnd) {
      this.#refused = true;
      return false;
    }
    if (this.#sliceEnd === Infinity) {
      this.#sliceEnd = this.#time + this.#slice;
      this.#watchTurn();
    }
    return true;
  }

  stop(): void {
    this.#cancelTurn?.();
  }

  #read(): void {
    const time = now();
    this.#quickReads = time - this.#time < QUICK_GAP ? this.#quickReads + 1 : 0;
    this.#time = time;
    this.#reuses = Math.min(this.#quickReads >> 4, MAX_REUSES);
    if (this.#reuses > 0) this.#watchTurn();
  }

  #watchTurn(): void {
    this.#cancelTurn ??= nextTurn(this.#onTurn);
  }

  readonly #onTurn = (): void => {
    const refused = this.#refused;
    this.#cancelTurn = undefined;
    this.#sliceEnd = Infinity;
    this.#refused = false;
    this.#quickReads = this.#reuses = 0;
    if (refused) this.#onNextSlice();
  };
}
