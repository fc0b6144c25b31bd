import { checkWait, Emitter, WaitList, type WaitOptions } from '@weir/core';
import {
  type CreateEvent,
  type DestroyEvent,
  EVENT_NAMES,
  type EventSink,
  type LeakEvent,
} from './events.js';
import {
  type KeyedResourcePoolOptions,
  type KeyedSettings,
  toKeyedSettings,
} from './keyed-options.js';
import { type Lease, traceLease } from './lease.js';
import { checkCloseOptions, closedError, Lender } from './lender.js';
import type { AcquireOptions, TryAcquireOptions } from './options.js';
import type { ResourcePool } from './resource-pool.js';
import { SharedLimit } from './shared-limit.js';
import { type ResourcePoolStats, sumStats } from './stats.js';

export interface KeyedResourcePoolEvents<K, R> {
  create: CreateEvent<R> & { readonly key: K };
  destroy: DestroyEvent<R> & { readonly key: K };
  /** What a create or a destroy failed with. */
  error: unknown;
  leak: LeakEvent<R> & { readonly key: K };
}

/** One key's part of a `KeyedResourcePool`. */
export type PoolForKey<R> = Pick<
  ResourcePool<R>,
  'acquire' | 'tryAcquire' | 'use' | 'invalidate' | 'stats'
>;

/**
 * A pool for each key, under one total `max`. A key's pool is made on first use, and dropped once
 * it has no resource and no waiter.
 */
export class KeyedResourcePool<K, R> {
  readonly #events = new Emitter<KeyedResourcePoolEvents<K, R>>(EVENT_NAMES);
  readonly #settings: KeyedSettings<K, R>;
  readonly #limit: SharedLimit<R>;
  readonly #byKey = new Map<K, Lender<R>>();
  /** Includes the lenders of deleted keys, until they have closed. */
  readonly #inUse = new Set<Lender<R>>();
  readonly #awaitingClose = new WaitList('the pool to close');
  /** The lenders and the closes that a caller is waiting for. */
  readonly #awaited = new Set<object>();
  #created = 0;
  #destroyed = 0;
  #closed = false;

  constructor(options: KeyedResourcePoolOptions<K, R>) {
    this.#settings = toKeyedSettings(options);
    this.#limit = new SharedLimit(this.#settings.max);
  }

  /** The methods below, bound to one key. It holds nothing open, and is safe to keep. */
  get(key: K): PoolForKey<R> {
    return {
      acquire: (options) => this.acquire(key, options),
      tryAcquire: (options) => this.tryAcquire(key, options),
      use: (fn, options) => this.use(key, fn, options),
      invalidate: (resource) => this.invalidate(key, resource),
      stats: () => this.#byKey.get(key)?.stats() ?? sumStats([]),
    };
  }

  /** The keys that have a resource or a waiter. */
  keys(): K[] {
    return [...this.#byKey.keys()];
  }

  /**
   * Waits for a lease on one of the key's resources.
   *
   * Cancelling: the caller leaves the line. A resource being created or validated for it goes to
   * the key's next caller, or stays in the pool.
   */
  acquire(key: K, options?: AcquireOptions): Promise<Lease<R>> {
    const trace = this.#trace('acquire');
    try {
      return Promise.resolve(this.#withLender(key, (lender) => lender.borrow(options, trace)));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** A lease, if nobody waits for this key and a resource passes validation synchronously. */
  tryAcquire(key: K, options?: TryAcquireOptions): Lease<R> | undefined {
    if (this.#closed) return undefined;
    const trace = this.#trace('tryAcquire');
    return this.#withLender(key, (lender) => lender.tryBorrow(options, trace));
  }

  /**
   * Runs `fn` with one of the key's resources, which is released whether or not `fn` fails.
   *
   * Cancelling: as for `acquire`. Once `fn` has started, the call settles when `fn` does.
   */
  use<T>(key: K, fn: (resource: R) => T | PromiseLike<T>, options?: AcquireOptions): Promise<T> {
    if (this.#closed) return Promise.reject(closedError());
    const trace = this.#trace('use');
    return this.#withLender(key, (lender) => lender.use(fn, options, trace));
  }

  /** Lends this resource no more, and destroys it once nobody has it. Ignores an unknown one. */
  invalidate(key: K, resource: R): void {
    this.#byKey.get(key)?.inventory.invalidate(resource);
  }

  /**
   * Closes the key's pool. Using the key again makes a new one, and until the old resources are
   * destroyed they count toward `max`, though not toward `maxPerKey`.
   *
   * Cancelling: this call rejects, and closing goes on.
   */
  async delete(key: K, options?: WaitOptions): Promise<void> {
    checkCloseOptions(options);
    const lender = this.#byKey.get(key);
    this.#byKey.delete(key);
    await (lender ? lender.close(options) : checkWait(options));
  }

  /** For all keys together, in time linear in their number. `get(key).stats()` is for one. */
  stats(): ResourcePoolStats {
    const stats = sumStats([...this.#inUse].map((lender) => lender.stats()));
    return { ...stats, created: this.#created, destroyed: this.#destroyed };
  }

  /** Returns the function that unsubscribes. */
  on<N extends keyof KeyedResourcePoolEvents<K, R>>(
    name: N,
    listener: (event: KeyedResourcePoolEvents<K, R>[N]) => void,
  ): () => void {
    return this.#events.on(name, listener);
  }

  /**
   * Rejects the waiters, then waits for the leases, the creates under way and every destroy.
   *
   * Cancelling: this call rejects, and closing goes on.
   */
  async close(options?: WaitOptions): Promise<void> {
    checkCloseOptions(options);
    this.#closed = true;
    this.#limit.close();
    for (const lender of this.#byKey.values()) lender.startClosing();
    checkWait(options);
    if (this.#inUse.size === 0) return;
    const waiting = this.#awaitingClose.wait(undefined, options);
    this.#markAwaited(waiting, true);
    await waiting.finally(() => this.#markAwaited(waiting, false));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #withLender<T>(key: K, call: (lender: Lender<R>) => T): T {
    if (this.#closed) throw closedError();
    const lender = this.#byKey.get(key) ?? this.#open(key);
    try {
      return call(lender);
    } finally {
      // A call that was refused outright must not leave its key behind.
      this.#review(key, lender);
    }
  }

  #open(key: K): Lender<R> {
    const emit: EventSink<R> = (name, payload) => {
      if (name === 'create') this.#created++;
      if (name === 'destroy') this.#destroyed++;
      const event = name === 'error' ? payload : { ...(payload as object), key };
      this.#events.emit(name, event as KeyedResourcePoolEvents<K, R>[typeof name]);
    };
    const lender: Lender<R> = this.#limit.join(
      (quota) => new Lender(this.#settings.forKey(key), emit, quota),
      (awaited) => {
        this.#markAwaited(lender, awaited);
        this.#review(key, lender);
      },
    );
    this.#byKey.set(key, lender);
    this.#inUse.add(lender);
    return lender;
  }

  #review(key: K, lender: Lender<R>): void {
    if (!lender.isUnused) {
      // A dropped lender comes back to destroy what a timed-out create gives it.
      this.#inUse.add(lender);
    } else if (this.#inUse.delete(lender)) {
      if (this.#byKey.get(key) === lender) this.#byKey.delete(key);
      lender.abandon();
      if (this.#inUse.size === 0) this.#awaitingClose.resolveAll();
    }
  }

  #markAwaited(subject: object, awaited: boolean): void {
    if (awaited) this.#awaited.add(subject);
    else this.#awaited.delete(subject);
    this.#settings.timeouts.hold(this.#awaited.size > 0);
  }

  #trace(method: 'acquire' | 'tryAcquire' | 'use'): Error | undefined {
    return traceLease(this.#settings.leakTimeout, this, method);
  }
}
