import { Lock } from './lock.js';
import { Slots } from './slots.js';
import type { LockOptions, Permit } from './types.js';

// A reader takes one slot and a writer takes them all. This many still counts in small integers.
const READ = 1;
const WRITE = 2 ** 29;

/**
 * Many readers or one writer. Both wait in one line, so neither starves: a waiting writer holds
 * back the readers that come after it. It is not reentrant, even for reading.
 */
export class RwLock extends Lock {
  readonly #slots: Slots;

  constructor() {
    const slots = new Slots('lock', WRITE);
    super(slots);
    this.#slots = slots;
  }

  /** How many readers hold the lock. */
  get readers(): number {
    return this.writing ? 0 : this.#slots.held;
  }

  /** Whether a writer holds the lock. */
  get writing(): boolean {
    return this.#slots.held === WRITE;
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
}
