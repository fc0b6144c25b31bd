import { callListener, checkObject, noop } from '@weir/core';
import { Channel } from './channel.js';

/** Puts the items of an async iterable into a channel, one at a time and only when asked. */
export class Feed<T> {
  readonly channel = new Channel<T>(1);
  readonly #source: AsyncIterable<T>;
  readonly #onDrop: ((item: T) => void) | undefined;
  #iterator: AsyncIterator<T> | undefined;
  #pulling = false;
  #stopped = false;

  constructor(source: AsyncIterable<T>, onDrop: ((item: T) => void) | undefined) {
    this.#source = source;
    this.#onDrop = onDrop;
  }

  /** Asks the source for an item, unless one is already here or on its way. */
  request(): void {
    if (this.#pulling || this.#stopped || this.channel.size > 0 || this.channel.ending) return;
    void this.#pull();
  }

  /** Hands any undelivered item to `onDrop`, and closes the source. */
  async stop(): Promise<void> {
    this.#stopped = true;
    if (this.channel.size > 0) callListener(this.#onDrop, this.channel.shift());
    if (this.channel.ending) return;
    const closing = this.#iterator?.return?.();
    // A generator answers `return()` only after its pending `next()`, which may be never.
    if (this.#pulling) Promise.resolve(closing).catch(noop);
    else await closing;
  }

  async #pull(): Promise<void> {
    const { channel } = this;
    this.#pulling = true;
    try {
      this.#iterator ??= this.#source[Symbol.asyncIterator]();
      const result = checkObject("The result of a source's next()", await this.#iterator.next());
      if (result.done) channel.close({ error: undefined, failed: false });
      else if (this.#stopped) callListener(this.#onDrop, result.value);
      else channel.offer(result.value);
    } catch (error) {
      channel.close({ error, failed: true });
    }
    this.#pulling = false;
    if (channel.waitingTakes > 0) this.request();
  }
}
