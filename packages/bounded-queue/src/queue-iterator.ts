import { abortReason, type WaitOptions } from '@weir/core';
import type { Channel, Taker } from './channel.js';

/** An async iterator that can be stopped while it waits. */
export interface QueueIterator<T> extends AsyncIterable<T>, AsyncDisposable {
  next(): Promise<IteratorResult<T, undefined>>;
  /** Ends the iteration. A pending `next()` takes nothing, and resolves as done. */
  return(): Promise<IteratorResult<T, undefined>>;
  [Symbol.asyncIterator](): QueueIterator<T>;
}

export function done(): IteratorReturnResult<undefined> {
  return { value: undefined, done: true };
}

// Not a generator, whose `return()` would wait behind a pending `next()` and so lose its item.
export class ChannelIterator<T> implements QueueIterator<T> {
  readonly #channel: Channel<T>;
  readonly #options: WaitOptions | undefined;
  /** The takers of unanswered `next()` calls. The channel serves them oldest first. */
  readonly #pending: Taker[] = [];
  #finished = false;

  constructor(channel: Channel<T>, signal: AbortSignal | undefined) {
    this.#channel = channel;
    this.#options = signal && { signal };
  }

  next(): Promise<IteratorResult<T, undefined>> {
    const channel = this.#channel;
    const signal = this.#options?.signal;
    if (this.#finished) return Promise.resolve(done());
    if (signal?.aborted) return this.#end(abortReason(signal));
    if (channel.canTake()) return Promise.resolve({ value: channel.shift(), done: false });
    if (channel.exhausted) return this.#end(channel.exhausted.error);
    return new Promise((resolve) => {
      const onItem = (value: T): void => {
        this.#pending.shift();
        // Waking a moment late lets the producer get ahead, so that the next item needs no wait.
        resolve(Promise.resolve({ value, done: false }));
      };
      const onEnd = (error: unknown): void => resolve(this.#end(error));
      this.#pending.push(channel.addTaker(onItem, onEnd, this.#options));
    });
  }

  return(): Promise<IteratorResult<T, undefined>> {
    this.#finished = true;
    for (const taker of this.#pending.splice(0)) {
      this.#channel.removeTaker(taker);
      taker.reject(undefined);
    }
    return Promise.resolve(done());
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.return();
  }

  /** An iterator throws at most once, and is done from then on. */
  #end(error: unknown): Promise<IteratorResult<T, undefined>> {
    const { ending } = this.#channel;
    const quiet = this.#finished || (ending?.failed === false && ending.error === error);
    this.#finished = true;
    return quiet ? Promise.resolve(done()) : Promise.reject(error);
  }
}
