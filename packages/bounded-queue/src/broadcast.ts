import { checkWait, ClosedError, type WaitOptions } from '@weir/core';
import { BoundedQueue, type BoundedQueueOptions } from './bounded-queue.js';
import { channelOf } from './channel.js';

/** Gives every item to every subscriber. Each has its own queue, and its own policy when full. */
export class Broadcast<T> implements AsyncDisposable {
  readonly #subscribers = new Set<BoundedQueue<T>>();
  #closed = false;
  #reason: unknown;

  /** How many subscribers are open. */
  get size(): number {
    return this.#subscribers.size;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** A queue of the items published from now on. Close it to unsubscribe. */
  subscribe(capacity: number, options?: BoundedQueueOptions<T>): BoundedQueue<T> {
    const queue = new BoundedQueue(capacity, options);
    this.#subscribers.add(queue);
    channelOf(queue)!.onClose = () => this.#subscribers.delete(queue);
    if (this.#closed) queue.close(this.#reason);
    return queue;
  }

  /**
   * Puts the item into every subscriber, and settles when all the puts have. If it rejects, the
   * subscribers that had room still have the item.
   */
  async publish(item: T, options?: WaitOptions): Promise<void> {
    checkWait(options);
    if (this.#closed) throw new ClosedError('The broadcast is closed');
    let failure: { error: unknown } | undefined;
    const puts = [...this.#subscribers].map((queue) =>
      queue.put(item, options).catch((error: unknown) => {
        const unsubscribed = queue.closed && error instanceof ClosedError && !this.#closed;
        if (!unsubscribed) failure ??= { error };
      }),
    );
    await Promise.all(puts);
    if (failure !== undefined) throw failure.error;
  }

  /** Closes every subscriber with `reason`. Blocked and later publishes get `ClosedError`. */
  close(reason?: unknown): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#reason = reason;
    for (const queue of this.#subscribers) queue.close(reason);
  }

  [Symbol.asyncDispose](): Promise<void> {
    this.close();
    return Promise.resolve();
  }
}
