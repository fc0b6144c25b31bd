import type { WaitOptions } from '@weir/core';
import { Slots } from './slots.js';
import type { LockOptions, Permit } from './types.js';

/** A fair lock with one holder. It is not reentrant: a holder that asks again waits for itself. */
export class Mutex implements AsyncDisposable {
  readonly #slots = new Slots('mutex', 1);

  get locked(): boolean {
    return this.#slots.held > 0;
  }

  /** How many callers are in line. */
  get waiting(): number {
    return this.#slots.waiting;
  }

  get closed(): boolean {
    return this.#slots.closed;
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

  /** Resolves once nothing is held and nobody waits. It reserves nothing, and works after `close`. */
  idle(options?: WaitOptions): Promise<void> {
    return this.#slots.idle(options);
  }

  /** Rejects every waiter with `CancelledError`, and returns how many there were. */
  clear(): number {
    return this.#slots.clear();
  }

  /** Waiters and later callers get `ClosedError`. Holders are not interrupted. */
  close(): void {
    this.#slots.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    this.close();
    return Promise.resolve();
  }
}
