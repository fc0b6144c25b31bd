import type { WaitOptions } from '@weir/core';
import { Slots } from './slots.js';
import type { LockOptions, Permit } from './types.js';

// A reader takes one slot and a writer takes them all. This many still counts in small integers.
const READ = 1;
const WRITE = 2 ** 29;

/**
 * Many readers or one writer. Both wait in one line, so neither starves: a waiting writer holds
 * back the readers that come after it. It is not reentrant, even for reading.
 */
export class RwLock implements AsyncDisposable {
  readonly #slots = new Slots('lock', WRITE);

  /** How many readers hold the lock. */
  get readers(): number {
    return this.writing ? 0 : this.#slots.held;
  }

  /** Whether a writer holds the lock. */
  get writing(): boolean {
    return this.#slots.held === WRITE;
  }

  /** How many callers are in line. */
  get waiting(): number {
    return this.#slots.waiting;
  }

  get closed(): boolean {
    return this.#slots.closed;
  }

  /** Waits for shared access. A wait that is aborted or times out holds nothing. */
  acquireRead(options?: LockOptions): Promise<Permit> {
    return this.#slots.acquire(options, READ);
  }

  /** Waits for sole access. Giving up admits the readers that it was holding back. */
  acquireWrite(options?: LockOptions): Promise<Permit> {
    return this.#slots.acquire(options, WRITE);
  }

  /** Gives `undefined` if a writer holds the lock or waits for it, or the lock is closed. */
  tryAcquireRead(): Permit | undefined {
    return this.#slots.tryAcquire(READ);
  }

  /** Gives `undefined` if the lock is held or closed. */
  tryAcquireWrite(): Permit | undefined {
    return this.#slots.tryAcquire(WRITE);
  }

  /** Holds shared access until `fn` settles. */
  runRead<T>(fn: () => T | PromiseLike<T>, options?: LockOptions): Promise<T> {
    return this.#slots.run(fn, options, READ);
  }

  /** Holds sole access until `fn` settles. */
  runWrite<T>(fn: () => T | PromiseLike<T>, options?: LockOptions): Promise<T> {
    return this.#slots.run(fn, options, WRITE);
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
