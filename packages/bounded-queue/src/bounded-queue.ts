import {
  type CallKeys,
  callListener,
  checkChoice,
  checkDuration,
  checkFunction,
  checkKeys,
  checkLimit,
  checkSignal,
  checkWait,
  invalid,
  noop,
  QueueFullError,
  waitKeys,
  type WaitOptions,
} from '@weir/core';
import { attachChannel, Channel, closedError } from './channel.js';
import { ChannelIterator, type QueueIterator } from './queue-iterator.js';

/** What a put does when there is no room. `'drop-newest'` drops the incoming item. */
export type WhenFull = 'wait' | 'reject' | 'drop-oldest' | 'drop-newest';

export interface BoundedQueueOptions<T> {
  /** Default: `'wait'`. Dropping needs a capacity of at least 1. */
  whenFull?: WhenFull | undefined;
  /** Called with each item that a drop policy discards. */
  onDrop?: ((item: T) => void) | undefined;
}

export interface TakeBatchOptions extends WaitOptions {
  /** Milliseconds to wait for more items once there is one. Default: 0. */
  linger?: number | undefined;
}

const POLICIES: readonly WhenFull[] = ['wait', 'reject', 'drop-oldest', 'drop-newest'];
const BATCH_KEYS = /* @__PURE__ */ waitKeys(['linger'], { lingerMs: 'linger' });
const ACCEPTED = /* @__PURE__ */ Promise.resolve();

/** A channel between producers and consumers. Items, puts and takes all go in arrival order. */
export class BoundedQueue<T> implements AsyncIterable<T>, AsyncDisposable {
  readonly #channel: Channel<T>;
  readonly #whenFull: WhenFull;
  readonly #onDrop: (item: T) => void;

  /** With a capacity of 0 nothing is buffered: each put meets a take. */
  constructor(capacity: number, options: BoundedQueueOptions<T> = {}) {
    checkLimit('capacity', capacity, 0);
    checkKeys('BoundedQueue', options, ['whenFull', 'onDrop']);
    const { whenFull = 'wait', onDrop = noop } = options;
    this.#whenFull = checkChoice('whenFull', whenFull, POLICIES);
    this.#onDrop = checkFunction('onDrop', onDrop);
    if (capacity === 0 && whenFull.startsWith('drop')) {
      throw invalid('capacity', `at least 1 with whenFull "${whenFull}"`, capacity, 'number');
    }
    this.#channel = new Channel(capacity);
    attachChannel(this, this.#channel);
  }

  get capacity(): number {
    return this.#channel.capacity;
  }

  /** How many items are buffered. Those of blocked puts do not count. */
  get size(): number {
    return this.#channel.size;
  }

  get closed(): boolean {
    return this.#channel.ending !== undefined;
  }

  /** How many puts are blocked. */
  get waitingPuts(): number {
    return this.#channel.waitingPuts;
  }

  /** How many takes, batches, selects and loops are waiting. */
  get waitingTakes(): number {
    return this.#channel.waitingTakes;
  }

  /** Resolves once the item is in, or dropped by the policy. If it rejects, the item is not in. */
  put(item: T, options?: WaitOptions): Promise<void> {
    try {
      checkWait(options);
      if (this.closed) throw closedError();
      if (this.tryPut(item)) return ACCEPTED;
      if (this.#whenFull === 'wait') return this.#channel.waitToPut(item, options);
      if (this.#whenFull === 'drop-newest') return ACCEPTED;
      throw new QueueFullError(`The queue is full (capacity ${this.capacity})`);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Puts without waiting, and returns whether this item was kept. A drop policy applies. */
  tryPut(item: T): boolean {
    if (this.closed) return false;
    if (this.#channel.offer(item)) return true;
    if (this.#whenFull === 'drop-oldest') {
      callListener(this.#onDrop, this.#channel.displaceOldest(item));
      return true;
    }
    if (this.#whenFull === 'drop-newest') callListener(this.#onDrop, item);
    return false;
  }

  /**
   * Waits for an item. A wait that is aborted or times out removes nothing. On a closed, empty
   * queue it rejects with the close reason, or `ClosedError`.
   */
  take(options?: WaitOptions): Promise<T> {
    const channel = this.#channel;
    try {
      this.#checkTake(options);
    } catch (error) {
      return Promise.reject(error);
    }
    if (channel.canTake()) return Promise.resolve(channel.shift());
    return new Promise((resolve, reject) => channel.addTaker(resolve, reject, options));
  }

  /** Gives `undefined` if there is no item, or a lingering batch has reserved it. */
  tryTake(): { value: T } | undefined {
    return this.#channel.canTake() ? { value: this.#channel.shift() } : undefined;
  }

  /** What `tryTake` would give, without removing it. */
  peek(): { value: T } | undefined {
    return this.#channel.canTake() ? { value: this.#channel.first() } : undefined;
  }

  /** Takes every item that `tryTake` could, including those of blocked puts. */
  drain(): T[] {
    return this.#channel.canTake() ? this.#channel.shiftMany(Infinity) : [];
  }

  /**
   * Waits for one item, then up to `linger` for more, and gives from 1 to `max`. The linger ends
   * early when the queue is full or closed, and at `timeout`. An abort removes nothing.
   */
  takeBatch(max: number, options?: TakeBatchOptions): Promise<T[]> {
    try {
      checkLimit('max', max, 1);
      const { linger = 0 } = options ?? {};
      checkDuration('linger', linger);
      this.#checkTake(options, BATCH_KEYS);
      return this.#channel.takeBatch(max, linger, options);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Blocked and later puts get `ClosedError`. Buffered items are still delivered; then iteration
   * ends, or throws `reason`. Only the first call counts.
   */
  close(reason?: unknown): void {
    if (this.closed) return;
    const failed = reason !== undefined;
    this.#channel.close({ error: failed ? reason : closedError(), failed });
  }

  /** Iterates as `for await` does, until `signal` aborts; then it throws `signal.reason`. */
  values(options: { signal?: AbortSignal | undefined } = {}): QueueIterator<T> {
    checkKeys('values', options, ['signal']);
    const { signal } = options;
    if (signal !== undefined) checkSignal('signal', signal);
    return new ChannelIterator(this.#channel, signal);
  }

  /** Each item goes to one consumer. Leaving the loop does not close the queue. */
  [Symbol.asyncIterator](): QueueIterator<T> {
    return this.values();
  }

  [Symbol.asyncDispose](): Promise<void> {
    this.close();
    return Promise.resolve();
  }

  #checkTake(options: WaitOptions | undefined, keys?: CallKeys): void {
    checkWait(options, keys);
    const ending = this.#channel.exhausted;
    if (ending !== undefined) throw ending.error;
  }
}
