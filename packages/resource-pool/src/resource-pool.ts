import { checkDuration, checkInteger, checkLimit, Emitter, type WaitOptions } from '@weir/core';
import { EVENT_NAMES, type ResourcePoolEvents } from './events.js';
import { type Lease, traceLease } from './lease.js';
import { Lender } from './lender.js';
import {
  type AcquireOptions,
  checkMinAndMax,
  type ResourcePoolOptions,
  type Settings,
  toSettings,
  type TryAcquireOptions,
} from './options.js';
import type { ResourcePoolStats } from './stats.js';

/** Lends out costly things, such as connections: opened on demand, reused, and never over `max`. */
export class ResourcePool<R> {
  readonly #events = new Emitter<ResourcePoolEvents<R>>(EVENT_NAMES);
  readonly #settings: Settings<R>;
  readonly #lender: Lender<R>;

  constructor(options: ResourcePoolOptions<R>) {
    let constructed = false;
    this.#settings = toSettings(options);
    this.#lender = new Lender(this.#settings, (name, payload) => {
      const emit = (): void => this.#events.emit(name, payload);
      // A create that throws in here must not be reported before anyone could listen.
      if (!constructed && name === 'error') queueMicrotask(emit);
      else emit();
    });
    this.#lender.dispatch();
    constructed = true;
  }

  /** How many resources are kept open. It cannot be set above `max`. */
  get min(): number {
    return this.#settings.min;
  }

  set min(value: number) {
    checkMinAndMax(checkInteger('min', value, 0), this.max);
    this.#settings.min = value;
    this.#lender.replenish();
  }

  /** Lowering it interrupts nobody: the surplus is destroyed as it comes back. */
  get max(): number {
    return this.#settings.max;
  }

  set max(value: number) {
    checkMinAndMax(this.min, checkLimit('max', value, 1));
    this.#settings.max = value;
    this.#lender.replenish();
  }

  get maxIdle(): number {
    return this.#settings.maxIdle;
  }

  set maxIdle(value: number) {
    this.#settings.maxIdle = checkLimit('maxIdle', value, 0);
    this.#lender.replenish();
  }

  /** A new value applies to the open resources too, counted from when they were created. */
  get maxLifetime(): number {
    return this.#settings.maxLifetime;
  }

  set maxLifetime(value: number) {
    this.#settings.maxLifetime = checkDuration('maxLifetime', value);
    const { inventory } = this.#lender;
    for (const slot of inventory.open) inventory.scheduleExpiry(slot);
  }

  /**
   * Waits for a lease, by priority and then arrival.
   *
   * Cancelling: the caller leaves the line. A resource being created or validated for it goes to
   * the next caller, or stays in the pool.
   */
  acquire(options?: AcquireOptions): Promise<Lease<R>> {
    try {
      return Promise.resolve(this.#lender.borrow(options, this.#trace('acquire')));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** A lease, if nobody is waiting and a resource passes validation synchronously. */
  tryAcquire(options?: TryAcquireOptions): Lease<R> | undefined {
    return this.#lender.tryBorrow(options, this.#trace('tryAcquire'));
  }

  /**
   * Runs `fn` with a resource, which is released whether or not `fn` fails.
   *
   * Cancelling: as for `acquire`. Once `fn` has started, the call settles when `fn` does.
   */
  use<T>(fn: (resource: R) => T | PromiseLike<T>, options?: AcquireOptions): Promise<T> {
    return this.#lender.use(fn, options, this.#trace('use'));
  }

  /** Lends this resource no more, and destroys it once nobody has it. Ignores an unknown one. */
  invalidate(resource: R): void {
    this.#lender.inventory.invalidate(resource);
  }

  /**
   * Resolves when `min` resources are open.
   *
   * Cancelling: the pool goes on opening them.
   */
  ready(options?: WaitOptions): Promise<void> {
    return this.#lender.ready(options);
  }

  stats(): ResourcePoolStats {
    return this.#lender.stats();
  }

  /** Returns the function that unsubscribes. */
  on<N extends keyof ResourcePoolEvents<R>>(
    name: N,
    listener: (event: ResourcePoolEvents<R>[N]) => void,
  ): () => void {
    return this.#events.on(name, listener);
  }

  /**
   * Rejects the waiters, then waits for the leases, the creates under way and every destroy.
   *
   * Cancelling: this call rejects, and closing goes on.
   */
  close(options?: WaitOptions): Promise<void> {
    return this.#lender.close(options);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #trace(method: 'acquire' | 'tryAcquire' | 'use'): Error | undefined {
    return traceLease(this.#settings.leakTimeout, this, method);
  }
}
