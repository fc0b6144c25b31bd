import type { Deadline, Deadlines } from '@weir/core';
import { exponential } from '@weir/retry';

// Equal jitter, because full jitter may draw no delay at all.
const delayAfter = /* @__PURE__ */ exponential({ max: 5_000, jitter: 'equal' });

/** The pause after a failed create, which grows until one succeeds. */
export class CreateBackoff {
  readonly #deadlines: Deadlines;
  readonly #onResume: () => void;
  #failedRounds = 0;
  #pause: Deadline | undefined;

  constructor(deadlines: Deadlines, onResume: () => void) {
    this.#deadlines = deadlines;
    this.#onResume = onResume;
  }

  get paused(): boolean {
    return this.#pause !== undefined;
  }

  /** Creates that fail together are one round, and lengthen the pause once. */
  pause(): void {
    this.#pause ??= this.#deadlines.set(delayAfter(++this.#failedRounds, 0), () => {
      this.#pause = undefined;
      this.#onResume();
    });
  }

  endPause(): void {
    this.#deadlines.cancel(this.#pause);
    this.#pause = undefined;
  }

  reset(): void {
    this.#failedRounds = 0;
    this.endPause();
  }
}
