import { abortReason, type Unwatch, watchAbort } from './abort.js';
import { type Deadline, Deadlines } from './deadlines.js';
import { TimeoutError } from './errors.js';
import { OrderedList, type OrderedNode } from './ordered-list.js';
import type { WaitOptions } from './wait-options.js';
import { IN_WORKERD } from './workerd.js';

/** A place in a `WaitList`, whose `key` is minus its priority. Settle it through the list. */
export interface Waiter<T, D> extends OrderedNode {
  readonly data: D;
  readonly resolve: (value: T) => void;
  readonly reject: (error: unknown) => void;
  signal: AbortSignal | undefined;
  unwatch: Unwatch | undefined;
  deadline: Deadline | undefined;
}

/**
 * A line of callers waiting for a `T`, by priority and then arrival, each carrying a `D`.
 * It owns their signals and timeouts; its owner decides when the head is served.
 */
export class WaitList<T = void, D = undefined> {
  readonly #waiters = new OrderedList<Waiter<T, D>>();
  readonly #subject: string;
  readonly #onLeave: (() => void) | undefined;
  readonly #makeTimeoutError: (message: string) => TimeoutError;
  #deadlines: Deadlines | undefined;
  #nextOrder = 0;

  /**
   * @param subject Completes "Timed out after 5 ms waiting for …".
   * @param onLeave A waiter aborted or timed out, so whoever it was blocking may now be served.
   * @param explain Makes the error for a timeout, from that sentence.
   */
  constructor(
    subject: string,
    onLeave?: () => void,
    explain = (message: string): TimeoutError => new TimeoutError(message),
  ) {
    this.#subject = subject;
    this.#onLeave = onLeave;
    this.#makeTimeoutError = explain;
  }

  get size(): number {
    return this.#waiters.size;
  }

  /** For reading only. */
  get waiters(): OrderedList<Waiter<T, D>> {
    return this.#waiters;
  }

  /** Joins the line. The options must have passed `checkWait`. */
  wait(data: D, options?: WaitOptions, priority = 0): Promise<T> {
    return new Promise((resolve, reject) => {
      this.add(resolve, reject, data, options, priority);
    });
  }

  /** `wait` with callbacks, which must not throw. `timeout: 0` rejects before this returns. */
  add(
    resolve: (value: T) => void,
    reject: (error: unknown) => void,
    data: D,
    options?: WaitOptions,
    priority = 0,
  ): Waiter<T, D> {
    const waiter: Waiter<T, D> = {
      // Not `-priority`: negative zero would make every key a boxed double.
      key: 0 - priority,
      order: this.#nextOrder++,
      list: undefined,
      previous: 0,
      next: undefined,
      data,
      resolve,
      reject,
      signal: undefined,
      unwatch: undefined,
      deadline: undefined,
    };
    if (options === undefined) this.#waiters.add(waiter);
    else this.#addWithLimits(waiter, options);
    if (IN_WORKERD && waiter.list !== undefined) {
      waiter.deadline ??= (this.#deadlines ??= new Deadlines()).keepRequestAlive();
    }
    return waiter;
  }

  /** The waiter to serve next. */
  peek(): Waiter<T, D> | undefined {
    let head: Waiter<T, D> | undefined;
    // In the middle of an abort, a waiter may not have been told yet, and must not be served. Its
    // watch on the signal is left in place, so that `onLeave` still runs when it is told.
    while ((head = this.#waiters.first())?.signal?.aborted) {
      head.unwatch = undefined;
      this.reject(head, abortReason(head.signal));
    }
    return head;
  }

  /** Takes a waiter out without settling it. Returns false if it had already left. */
  remove(waiter: Waiter<T, D>): boolean {
    if (!this.#waiters.remove(waiter)) return false;
    waiter.unwatch?.();
    this.#deadlines?.cancel(waiter.deadline);
    return true;
  }

  resolve(waiter: Waiter<T, D>, value: T): void {
    if (this.remove(waiter)) waiter.resolve(value);
  }

  reject(waiter: Waiter<T, D>, error: unknown): void {
    if (this.remove(waiter)) waiter.reject(error);
  }

  resolveAll(value: T): void {
    for (let head; (head = this.peek());) this.resolve(head, value);
  }

  rejectAll(error: unknown): void {
    for (let head; (head = this.peek());) this.reject(head, error);
  }

  #addWithLimits(waiter: Waiter<T, D>, { signal, timeout = Infinity }: WaitOptions): void {
    // User code may have run, and aborted the signal, since `checkWait`.
    if (signal?.aborted) return waiter.reject(abortReason(signal));
    if (timeout === 0) return waiter.reject(this.#timeoutError(timeout));
    this.#waiters.add(waiter);
    waiter.signal = signal;
    waiter.unwatch = watchAbort(signal, (reason) => this.#leave(waiter, reason));
    if (timeout === Infinity) return;
    waiter.deadline = (this.#deadlines ??= new Deadlines()).set(timeout, () =>
      this.#leave(waiter, this.#timeoutError(timeout)),
    );
  }

  #leave(waiter: Waiter<T, D>, error: unknown): void {
    this.reject(waiter, error);
    this.#onLeave?.();
  }

  #timeoutError(timeout: number): TimeoutError {
    return this.#makeTimeoutError(`Timed out after ${timeout} ms waiting for ${this.#subject}`);
  }
}
