import { type Deadline, type Deadlines, now } from '@weir/core';

/** Rings at a time that is nearly always put off before it comes, which then touches no timer. */
export class Alarm {
  readonly #timers: Deadlines;
  readonly #ring: () => void;
  #due = Infinity;
  #deadline: Deadline | undefined;

  constructor(timers: Deadlines, ring: () => void) {
    this.#timers = timers;
    this.#ring = ring;
  }

  /** On the monotonic clock. `Infinity` for never. */
  setTo(due: number): void {
    this.#due = due;
    if (due >= (this.#deadline?.key ?? Infinity)) return;
    this.#timers.cancel(this.#deadline);
    this.#deadline = this.#timers.set(due - now(), this.#check);
  }

  ringBy(due: number): void {
    if (due < this.#due) this.setTo(due);
  }

  /** Unlike `setTo(Infinity)`, this also frees the timer. */
  stop(): void {
    this.#timers.cancel(this.#deadline);
    this.#deadline = undefined;
    this.#due = Infinity;
  }

  readonly #check = (): void => {
    this.#deadline = undefined;
    if (now() < this.#due) return this.setTo(this.#due);
    this.#due = Infinity;
    this.#ring();
  };
}
