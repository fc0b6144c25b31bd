import {
  checkFunction,
  checkKeys,
  checkSignal,
  checkWait,
  invalid,
  noop,
  optional,
} from '@weir/core';
import { type Channel, channelOf } from './channel.js';
import { Feed } from './feed.js';
import { done, type QueueIterator } from './queue-iterator.js';
import { type AnyTake, takeAny } from './take-any.js';

export interface MergeOptions<T> {
  /** Aborting it makes the iteration throw `signal.reason`. */
  signal?: AbortSignal | undefined;
  /**
   * Called with each item that a source gave but the merge ended too early to deliver: at most one
   * per source, and never one from a `BoundedQueue`.
   */
  onDrop?: ((item: T) => void) | undefined;
}

type ItemOf<Source> = Source extends AsyncIterable<infer T> ? T : never;

/**
 * Yields the items of all the sources as they come, until all have ended or one fails. Sources that
 * are ready take turns. Ending early leaves queues open with their items, and closes other sources.
 */
export function merge<T>(
  sources: readonly AsyncIterable<T>[],
  options?: MergeOptions<T>,
): QueueIterator<T>;
export function merge<Source extends AsyncIterable<unknown>>(
  sources: readonly Source[],
  options?: MergeOptions<ItemOf<Source>>,
): QueueIterator<ItemOf<Source>>;
export function merge<T>(
  sources: readonly AsyncIterable<T>[],
  options: MergeOptions<T> = {},
): QueueIterator<T> {
  if (!Array.isArray(sources)) throw invalid('sources', 'an array', sources);
  checkKeys('merge', options, ['signal', 'onDrop']);
  const onDrop = optional(checkFunction, 'onDrop', options.onDrop);
  const feeds: Feed<T>[] = [];
  const channels = Array.from<AsyncIterable<T>>(sources).map((source, index) => {
    if (typeof source?.[Symbol.asyncIterator] !== 'function') {
      throw invalid(`sources[${index}]`, 'an async iterable', source);
    }
    // A queue is not read ahead as other sources must be, so it keeps what is not delivered.
    const channel = channelOf(source);
    if (channel !== undefined) return channel;
    const feed = new Feed(source, onDrop);
    feeds.push(feed);
    return feed.channel;
  });
  return new MergeIterator(channels, feeds, optional(checkSignal, 'signal', options.signal));
}

class MergeIterator<T> implements QueueIterator<T> {
  readonly #channels: readonly Channel<T>[];
  readonly #feeds: readonly Feed<T>[];
  readonly #options: { signal: AbortSignal } | undefined;
  readonly #pending = new Set<AnyTake<T>>();
  #finished = false;

  constructor(channels: Channel<T>[], feeds: Feed<T>[], signal: AbortSignal | undefined) {
    this.#channels = channels;
    this.#feeds = feeds;
    this.#options = signal && { signal };
  }

  async next(): Promise<IteratorResult<T, undefined>> {
    if (this.#finished) return done();
    let take: AnyTake<T> | undefined;
    try {
      checkWait(this.#options);
      this.#pending.add((take = takeAny(this.#channels, this.#options, true)));
      // Even when an item was ready, or a busy source would keep the others from being asked.
      for (const feed of this.#feeds) feed.request();
      const taken = await take.result;
      return taken === undefined ? done() : { value: taken.value, done: false };
    } catch (error) {
      // As in `for await`, the failure that ended the loop wins over one from cleaning up.
      await this.return().catch(noop);
      throw error;
    } finally {
      if (take !== undefined) this.#pending.delete(take);
    }
  }

  async return(): Promise<IteratorResult<T, undefined>> {
    if (this.#finished) return done();
    this.#finished = true;
    for (const take of this.#pending) take.withdraw?.();
    for (const outcome of await Promise.allSettled(this.#feeds.map((feed) => feed.stop()))) {
      if (outcome.status === 'rejected') throw outcome.reason;
    }
    return done();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.return();
  }
}
