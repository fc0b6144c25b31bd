import {
  ClosedError,
  type Deadline,
  Deadlines,
  type Waiter,
  WaitList,
  type WaitOptions,
} from '@weir/core';
import { Ring } from './ring.js';

interface Batch {
  readonly max: number;
  readonly linger: number;
  /** It heads the line and has its first item, so what is in the buffer is reserved for it. */
  lingering: boolean;
  deadline: Deadline | undefined;
}

/** A place in the line of takers. A batch is resolved with an array, any other with one item. */
export type Taker = Waiter<unknown, Batch | undefined>;

/** How a channel was closed: `error` is for its takers, and `failed` makes iteration throw it. */
export interface Ending {
  readonly error: unknown;
  readonly failed: boolean;
}

export function closedError(): ClosedError {
  return new ClosedError('The queue is closed');
}

/**
 * A buffer between a line of putters and a line of takers. It runs no user code.
 *
 * An item leaves the buffer only in the step that resolves its taker, so a taker that gives up has
 * nothing to put back. A full buffer always satisfies the head taker, so only one line ever waits.
 */
export class Channel<T> {
  readonly capacity: number;
  ending: Ending | undefined = undefined;
  /** Orders channels by when `select` last took from them. */
  lastSelected = 0;
  onClose: (() => void) | undefined = undefined;
  readonly #buffer = new Ring<T>();
  readonly #putters = new WaitList<void, T>('room in the queue');
  readonly #takers = new WaitList<unknown, Batch | undefined>('an item', () => this.#serve());
  #deadlines: Deadlines | undefined;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get size(): number {
    return this.#buffer.size;
  }

  get waitingPuts(): number {
    return this.#putters.size;
  }

  get waitingTakes(): number {
    return this.#takers.size;
  }

  /** The ending, once every item has been taken. */
  get exhausted(): Ending | undefined {
    return this.#buffer.size === 0 ? this.ending : undefined;
  }

  /** Adds the item if there is room or a taker for it. The channel must be open. */
  offer(item: T): boolean {
    if (this.#buffer.size >= this.capacity && this.#takers.peek() === undefined) return false;
    this.#buffer.push(item);
    if (this.#takers.size > 0) this.#serve();
    return true;
  }

  /** Call after `offer` has failed. */
  waitToPut(item: T, options: WaitOptions | undefined): Promise<void> {
    return this.#putters.wait(item, options);
  }

  /** Adds the item to a full buffer, and returns the one it pushed out. */
  displaceOldest(item: T): T {
    const oldest = this.#buffer.shift();
    this.#buffer.push(item);
    return oldest;
  }

  /** Whether there is an item, and no earlier taker has a claim on it. */
  canTake(): boolean {
    // Every taker asks this first, and may be about to wait behind a lingering batch.
    this.#deadlines?.revive();
    return this.#hasItem() && this.#takers.peek() === undefined;
  }

  /** `canTake` must be true. */
  first(): T {
    return this.#buffer.size > 0 ? this.#buffer.first() : this.#putters.peek()!.data;
  }

  /** `canTake` must be true. The room goes straight to the head putter. */
  shift(): T {
    const putter = this.#putters.peek();
    if (putter !== undefined) {
      this.#buffer.push(putter.data);
      this.#putters.resolve(putter);
    }
    return this.#buffer.shift();
  }

  shiftMany(max: number): T[] {
    const items: T[] = [];
    while (items.length < max && this.#hasItem()) items.push(this.shift());
    return items;
  }

  /** Call when `canTake` is false and the channel is not exhausted. */
  addTaker(
    resolve: (item: T) => void,
    reject: (error: unknown) => void,
    options: WaitOptions | undefined,
  ): Taker {
    return this.#takers.add(resolve as (item: unknown) => void, reject, undefined, options);
  }

  /** Takes out a taker made by `addTaker`, without settling it. Such a taker blocks nobody. */
  removeTaker(taker: Taker): void {
    this.#takers.remove(taker);
  }

  /** The channel must not be exhausted. */
  takeBatch(max: number, linger: number, options: WaitOptions | undefined): Promise<T[]> {
    const batch: Batch = {
      max,
      linger: options?.timeout === 0 ? 0 : linger,
      lingering: false,
      deadline: undefined,
    };
    if (this.canTake() && this.#isComplete(batch)) return Promise.resolve(this.shiftMany(max));
    const signal = options?.signal;
    return new Promise((resolve, reject) => {
      const giveUp = (error: unknown): void => {
        this.#deadlines?.cancel(batch.deadline);
        // A timeout only cuts the linger short: the wait for a first item has succeeded.
        if (batch.lingering && !signal?.aborted) resolve(this.shiftMany(max));
        else reject(error);
      };
      this.#takers.add(resolve as (items: unknown) => void, giveUp, batch, options);
      this.#serve();
    });
  }

  close(ending: Ending): void {
    this.ending = ending;
    if (this.#putters.size > 0) this.#putters.rejectAll(closedError());
    this.#serve();
    this.#takers.rejectAll(ending.error);
    this.onClose?.();
  }

  #hasItem(): boolean {
    return this.#buffer.size > 0 || this.#putters.peek() !== undefined;
  }

  // A full buffer cannot grow, so lingering on it would only block producers or drop their items.
  #isComplete({ max, linger }: Batch): boolean {
    return (
      linger === 0 || this.ending !== undefined || this.#buffer.size >= Math.min(max, this.capacity)
    );
  }

  #serve(overdue?: Batch): void {
    while (this.#buffer.size > 0) {
      const taker = this.#takers.peek();
      if (taker === undefined) return;
      const batch = taker.data;
      if (batch === undefined) {
        this.#takers.resolve(taker, this.shift());
      } else if (batch === overdue || this.#isComplete(batch)) {
        this.#deadlines?.cancel(batch.deadline);
        this.#takers.resolve(taker, this.shiftMany(batch.max));
      } else {
        if (!batch.lingering) this.#startLinger(batch);
        return;
      }
    }
  }

  #startLinger(batch: Batch): void {
    batch.lingering = true;
    batch.deadline = (this.#deadlines ??= new Deadlines()).set(batch.linger, () =>
      this.#serve(batch),
    );
  }
}

// Registered, so that `select` and `merge` know the queues of the other build (ESM or CJS) too.
// The number must change whenever the members of Channel do.
const CHANNEL: unique symbol = Symbol.for('weir.channel.1');

export function attachChannel<T>(queue: AsyncIterable<T>, channel: Channel<T>): void {
  Object.defineProperty(queue, CHANNEL, { value: channel });
}

/** Gives `undefined` for anything but a `BoundedQueue`. */
export function channelOf<T>(source: AsyncIterable<T>): Channel<T> | undefined {
  return (source as { [CHANNEL]?: Channel<T> } | null | undefined)?.[CHANNEL];
}
