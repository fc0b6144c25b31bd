import {
  checkDuration,
  checkInteger,
  checkLimit,
  checkNumber,
  checkWait,
  Emitter,
  type WaitOptions,
} from '@weir/core';
import { borrow, tryBorrow, use } from './borrowing.js';
import { close, closedError } from './closing.js';
import { dispatch } from './dispatch.js';
import { EVENT_NAMES, type ResourcePoolEvents } from './events.js';
import { type Lease, traceLease } from './lease.js';
import { type Lender, newLender } from './lender.js';
import {
  type AcquireOptions,
  type ResourcePoolOptions,
  toSettings,
  type TryAcquireOptions,
} from './options.js';
import { invalidate, scheduleExpiry } from './retiring.js';
import { type ResourcePoolStats, statsOf } from './stats.js';

/** Lends out costly things, such as connections: opened on demand, reused, and never over `max`. */
export class ResourcePool<R> {
  readonly #events = new Emitter<ResourcePoolEvents<R>>(EVENT_NAMES);
  readonly #lender: Lender<R>;

  constructor(options: ResourcePoolOptions<R>) {
    let constructed = false;
    this.#lender = newLender(toSettings(options), (name, payload) => {
      const emit = (): void => this.#events.emit(name, payload);
      // A create that throws in here must not be reported before anyone could listen.
      if (!constructed && name === 'error') queueMicrotask(emit);
      else emit();
    });
    dispatch(this.#lender);
    constructed = true;
  }

  /** How many resources are kept open. It cannot be set above `max`. */
  get min(): number {
    return this.#lender.min;
  }

  set min(value: number) {
    this.#lender.min = checkNumber('min', checkInteger('min', value, 0), 0, this.max);
    this.#replenish();
  }

  /** Lowering it interrupts nobody: the surplus is destroyed as it comes back. */
  get max(): number {
    return this.#lender.max;
  }

  set max(value: number) {
    this.#lender.max = checkLimit('max', value, Math.max(1, this.min));
    this.#replenish();
  }

  get maxIdle(): number {
    return this.#lender.maxIdle;
  }

  set maxIdle(value: number) {
    this.#lender.maxIdle = checkLimit('maxIdle', value, 0);
    this.#replenish();
  }

  /** A new value applies to the open resources too, counted from when they were created. */
  get maxLifetime(): number {
    return this.#lender.maxLifetime;
  }

  set maxLifetime(value: number) {
    this.#lender.maxLifetime = checkDuration('maxLifetime', value);
    for (const slot of this.#lender.slots) scheduleExpiry(this.#lender, slot);
  }

  /**
   * Waits for a lease, by priority and then arrival.
   *
   * Cancelling: the caller leaves the line. A resource being created or validated for it goes to
   * the next caller, or stays in the pool.
   */
  acquire(options?: AcquireOptions): Promise<Lease<R>> {
    try {
      return Promise.resolve(borrow(this.#lender, options, this.#trace('acquire')));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** A lease, if nobody is waiting and a resource passes validation synchronously. */
  tryAcquire(options?: TryAcquireOptions): Lease<R> | undefined {
    return tryBorrow(this.#lender, options, this.#trace('tryAcquire'));
  }

  /**
   * Runs `fn` with a resource, which is released whether or not `fn` fails.
   *
   * Cancelling: as for `acquire`. Once `fn` has started, the call settles when `fn` does.
   */
  use<T>(fn: (resource: R) => T | PromiseLike<T>, options?: AcquireOptions): Promise<T> {
    return use(this.#lender, fn, options, this.#trace('use'));
  }

  /** Lends this resource no more, and destroys it once nobody has it. Ignores an unknown one. */
  invalidate(resource: R): void {
    invalidate(this.#lender, resource);
  }

  /**
   * Resolves when `min` resources are open.
   *
   * Cancelling: the pool goes on opening them.
   */
  async ready(options?: WaitOptions): Promise<void> {
    const lender = this.#lender;
    checkWait(options);
    if (lender.closed) throw closedError();
    if (lender.slots.size >= this.min) return;
    const waiting = lender.awaitingReady.wait(undefined, options);
    this.#replenish();
    await waiting;
  }

  stats(): ResourcePoolStats {
    return statsOf(this.#lender);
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
    return close(this.#lender, options);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Takes up `min` again, even if a failed create had made the pool give it up. */
  #replenish(): void {
    this.#lender.keepsMin = true;
    dispatch(this.#lender);
  }

  #trace(method: 'acquire' | 'tryAcquire' | 'use'): Error | undefined {
    return traceLease(this.#lender.leakTimeout, this, method);
  }
}
