import { checkLimit } from '@weir/core';
import { Lock } from './lock.js';
import { Slots } from './slots.js';
import type { AcquireOptions, Permit } from './types.js';

/**
 * Limits how much runs at once. Callers are served by priority, then in arrival order, so a heavy
 * one at the head of the line holds back lighter ones that would fit.
 */
export class Semaphore extends Lock {
  readonly #slots: Slots;

  constructor(capacity: number) {
    const slots = new Slots('semaphore', checkLimit('capacity', capacity, 1));
    super(slots);
    this.#slots = slots;
  }

  /** Shrinking it interrupts nobody. Waiters that can no longer fit get `RangeError`. */
  get capacity(): number {
    return this.#slots.capacity;
  }

  set capacity(capacity: number) {
    this.#slots.resize(checkLimit('capacity', capacity, 1));
  }

  /** The capacity that is not held. Never negative. */
  get available(): number {
    return this.#slots.available;
  }

  /** Waits for a permit. A wait that is aborted or times out holds nothing. */
  acquire(options?: AcquireOptions): Promise<Permit> {
    return this.#slots.acquire(options);
  }

  /** Gives `undefined` if there is no room, anyone is waiting, or the semaphore is closed. */
  tryAcquire(weight?: number): Permit | undefined {
    return this.#slots.tryAcquire(weight);
  }

  /** Holds a permit until `fn` settles. `signal` and `timeout` end only the wait for it. */
  runExclusive<T>(fn: () => T | PromiseLike<T>, options?: AcquireOptions): Promise<T> {
    return this.#slots.run(fn, options);
  }
}
