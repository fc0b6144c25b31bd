import { now } from '@weir/core';

/** The recent results that a failure rate is taken over. */
export interface ResultWindow {
  readonly calls: number;
  readonly failures: number;
  add(failed: boolean): void;
}

/** The last `size` results. */
export class CountWindow implements ResultWindow {
  failures = 0;
  readonly #size: number;
  readonly #ring: boolean[] = [];
  #next = 0;

  constructor(size: number) {
    this.#size = size;
  }

  get calls(): number {
    return this.#ring.length;
  }

  add(failed: boolean): void {
    if (this.#ring[this.#next]) this.failures--;
    if (failed) this.failures++;
    this.#ring[this.#next] = failed;
    this.#next = (this.#next + 1) % this.#size;
  }
}

const SLICES_PER_WINDOW = 1000;

interface Slice {
  readonly start: number;
  calls: number;
  failures: number;
}

/**
 * The results of the last `duration` ms. They are summed in slices, so that memory does not follow
 * traffic. A slice leaves with its oldest result: none outstays the window.
 */
export class TimeWindow implements ResultWindow {
  calls = 0;
  failures = 0;
  readonly #duration: number;
  readonly #slices: Slice[] = [];

  constructor(duration: number) {
    this.#duration = duration;
  }

  add(failed: boolean): void {
    const time = now();
    const slices = this.#slices;
    while (slices[0] && time - slices[0].start >= this.#duration) {
      const expired = slices.shift()!;
      this.calls -= expired.calls;
      this.failures -= expired.failures;
    }
    let newest = slices.at(-1);
    if (!newest || time - newest.start >= this.#duration / SLICES_PER_WINDOW) {
      slices.push((newest = { start: time, calls: 0, failures: 0 }));
    }
    newest.calls++;
    this.calls++;
    if (failed) {
      newest.failures++;
      this.failures++;
    }
  }
}
