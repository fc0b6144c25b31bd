import { now } from './clock.js';
import type { Deadline, Deadlines } from './deadlines.js';

/** Rings at a time that may move. Putting it off touches no timer. */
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
    if (due === this.#due) return;
    this.#due = due;
    if (due < (this.#deadline?.key ?? Infinity)) this.#arm();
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

  #arm(): void {
    this.#timers.cancel(this.#deadline);
    this.#deadline = this.#timers.set(this.#due - now(), () => {
      if (now() < this.#due) return this.#arm();
      this.stop();
      this.#ring();
    });
  }
}
