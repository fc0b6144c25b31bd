import {
  CancelledError,
  checkFinite,
  checkFunction,
  checkInteger,
  checkWait,
  ClosedError,
  invalid,
  nodesOf,
  waitKeys,
  WaitList,
  type WaitOptions,
} from '@weir/core';
import type { AcquireOptions, Permit } from './types.js';

const ACQUIRE_KEYS = /* @__PURE__ */ waitKeys(['priority', 'weight'], {
  cost: 'weight',
  permits: 'weight',
});

class HeldPermit implements Permit {
  // A closure, so that it can be passed on as a callback.
  readonly release: () => void;

  constructor(slots: Slots, weight: number) {
    this.release = () => {
      const held = weight;
      weight = 0;
      if (held > 0) slots.release(held);
    };
  }

  [Symbol.dispose](): void {
    this.release();
  }
}

/** The weighted, fair counter behind every class of this package. */
export class Slots {
  held = 0;
  closed = false;
  #capacity: number;
  /** An upper bound on the waiters' weights. A resize that stays above it need reject nobody. */
  #heaviest = 0;
  #idlers: WaitList | undefined;
  readonly #line: WaitList<Permit, number>;
  readonly #name: string;
  readonly #onIdle: (() => void) | undefined;

  /** `name` is what error messages call the owner. */
  constructor(name: string, capacity: number, onIdle?: () => void) {
    this.#name = name;
    this.#capacity = capacity;
    this.#onIdle = onIdle;
    this.#line = new WaitList(`the ${name}`, () => this.#serve());
  }

  get capacity(): number {
    return this.#capacity;
  }

  get available(): number {
    return Math.max(0, this.#capacity - this.held);
  }

  get waiting(): number {
    return this.#line.size;
  }

  get isIdle(): boolean {
    return this.held === 0 && this.#line.size === 0;
  }

  /** `weight` takes the place of the one in `options`. */
  acquire(options: AcquireOptions | undefined, weight?: number): Promise<Permit> {
    let priority = 0;
    try {
      if (options !== undefined) {
        checkWait(options, ACQUIRE_KEYS);
        if (options.priority !== undefined) priority = checkFinite('priority', options.priority);
        if (options.weight !== undefined) weight ??= this.#checkWeight(options.weight);
      }
      if (this.closed) throw this.#closedError();
    } catch (error) {
      return Promise.reject(error);
    }
    weight ??= 1;
    if (this.#admits(weight, priority)) return Promise.resolve(this.#take(weight));
    if (weight > this.#heaviest) this.#heaviest = weight;
    return this.#line.wait(weight, options, priority);
  }

  tryAcquire(weight = 1): Permit | undefined {
    this.#checkWeight(weight);
    return !this.closed && this.#admits(weight, -Infinity) ? this.#take(weight) : undefined;
  }

  async run<T>(
    fn: () => T | PromiseLike<T>,
    options: AcquireOptions | undefined,
    weight?: number,
  ): Promise<T> {
    checkFunction('fn', fn);
    // Awaiting even a free permit starts callers in the order they were granted, each in its own
    // async context.
    const permit = await this.acquire(options, weight);
    try {
      return await fn();
    } finally {
      permit.release();
    }
  }

  release(weight: number): void {
    this.held -= weight;
    this.#serve();
  }

  resize(capacity: number): void {
    this.#capacity = capacity;
    if (this.#heaviest > capacity) {
      this.#heaviest = capacity;
      for (const waiter of nodesOf(this.#line.waiters)) {
        if (waiter.data > capacity) this.#line.reject(waiter, this.#tooHeavy(waiter.data));
      }
    }
    this.#serve();
  }

  async idle(options?: WaitOptions): Promise<void> {
    checkWait(options);
    if (this.isIdle) return;
    this.#idlers ??= new WaitList(`the ${this.#name} to be idle`);
    return this.#idlers.wait(undefined, options);
  }

  clear(): number {
    const count = this.#line.size;
    if (count > 0) this.#rejectAll(new CancelledError(`The ${this.#name} was cleared`));
    return count;
  }

  close(): void {
    this.closed = true;
    if (this.#line.size > 0) this.#rejectAll(this.#closedError());
  }

  #admits(weight: number, priority: number): boolean {
    if (this.held + weight > this.#capacity) return false;
    const head = this.#line.peek();
    // A waiter's key is minus its priority, and only a higher priority may pass it.
    return head === undefined || priority > -head.key;
  }

  #take(weight: number): Permit {
    this.held += weight;
    return new HeldPermit(this, weight);
  }

  #serve(): void {
    const line = this.#line;
    // Stop at the first waiter that does not fit: serving smaller ones past it would starve it.
    while (this.held < this.#capacity) {
      const head = line.peek();
      if (head === undefined || this.held + head.data > this.#capacity) break;
      line.resolve(head, this.#take(head.data));
    }
    if (this.isIdle) {
      this.#idlers?.resolveAll();
      this.#onIdle?.();
    }
  }

  #rejectAll(error: Error): void {
    this.#line.rejectAll(error);
    this.#serve();
  }

  #checkWeight(weight: number): number {
    if (checkInteger('weight', weight, 1) > this.#capacity) throw this.#tooHeavy(weight);
    return weight;
  }

  #tooHeavy(weight: number): Error {
    return invalid('weight', `from 1 to the capacity of ${this.#capacity}`, weight, 'number');
  }

  #closedError(): Error {
    return new ClosedError(`The ${this.#name} is closed`);
  }
}
