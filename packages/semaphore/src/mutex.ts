import { Lock } from './lock.js';
import { Slots } from './slots.js';
import type { LockOptions, Permit } from './types.js';

/** A fair lock with one holder. It is not reentrant: a holder that asks again waits for itself. */
export class Mutex extends Lock {
  readonly #slots: Slots;

  constructor() {
    const slots = new Slots('mutex', 1);
    super(slots);
    this.#slots = slots;
  }

  get locked(): boolean {
    return this.#slots.held > 0;
  }

  /** Waits for the lock. A wait that is aborted or times out holds nothing. */
  acquire(options?: LockOptions): Promise<Permit> {
    return this.#slots.acquire(options);
  }

  /** Gives `undefined` if the mutex is locked or closed. */
  tryAcquire(): Permit | undefined {
    return this.#slots.tryAcquire();
  }

  /** Holds the lock until `fn` settles. `signal` and `timeout` end only the wait for it. */
  runExclusive<T>(fn: () => T | PromiseLike<T>, options?: LockOptions): Promise<T> {
    return this.#slots.run(fn, options);
  }
}
