import { checkLimit, type WaitOptions } from '@weir/core';
import { Slots } from './slots.js';
import type { AcquireOptions, Permit } from './types.js';

/**
 * A semaphore for each key, kept only while it is held or waited for. Keys compare as in a `Map`.
 */
export class KeyedSemaphore<K = unknown> implements AsyncDisposable {
  readonly #busy = new Map<K, Slots>();
  #capacity: number;
  #closed = false;

  constructor(capacity: number) {
    this.#capacity = checkLimit('capacity', capacity, 1);
  }

  /** The capacity of each key. Setting it resizes the keys in use too. */
  get capacity(): number {
    return this.#capacity;
  }

  set capacity(capacity: number) {
    this.#capacity = checkLimit('capacity', capacity, 1);
    for (const slots of this.#busy.values()) slots.resize(capacity);
  }

  /** How many keys are in use. */
  get size(): number {
    return this.#busy.size;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** The capacity of this key that is not held. */
  available(key: K): number {
    return this.#busy.get(key)?.available ?? this.#capacity;
  }

  /** How many callers are in line for this key. */
  waiting(key: K): number {
    return this.#busy.get(key)?.waiting ?? 0;
  }

  /** Waits for a permit of this key. A wait that is aborted or times out holds nothing. */
  acquire(key: K, options?: AcquireOptions): Promise<Permit> {
    return this.#use(key, (slots) => slots.acquire(options));
  }

  /** Gives `undefined` if the key has no room or a waiter, or the semaphore is closed. */
  tryAcquire(key: K, weight?: number): Permit | undefined {
    return this.#use(key, (slots) => slots.tryAcquire(weight));
  }

  /** Holds a permit until `fn` settles. `signal` and `timeout` end only the wait for it. */
  runExclusive<T>(key: K, fn: () => T | PromiseLike<T>, options?: AcquireOptions): Promise<T> {
    return this.#use(key, (slots) => slots.run(fn, options));
  }

  /** Resolves once the key is not in use. It reserves nothing, and works after `close`. */
  idle(key: K, options?: WaitOptions): Promise<void> {
    return this.#use(key, (slots) => slots.idle(options));
  }

  /** Rejects the key's waiters with `CancelledError`, and returns how many there were. */
  clear(key: K): number {
    return this.#busy.get(key)?.clear() ?? 0;
  }

  /** Waiters and later callers of every key get `ClosedError`. Holders are not interrupted. */
  close(): void {
    this.#closed = true;
    for (const slots of this.#busy.values()) slots.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    this.close();
    return Promise.resolve();
  }

  #use<T>(key: K, action: (slots: Slots) => T): T {
    const existing = this.#busy.get(key);
    if (existing !== undefined) return action(existing);

    const slots: Slots = new Slots('semaphore', this.#capacity, () => {
      // An aborted waiter can report its leaving after the key was dropped and taken again.
      if (this.#busy.get(key) === slots) this.#busy.delete(key);
    });
    if (this.#closed) slots.close();
    const result = action(slots);
    if (!slots.isIdle) this.#busy.set(key, slots);
    return result;
  }
}
