import {
  abortReason,
  CancelledError,
  checkBoolean,
  checkLimit,
  defer,
  optional,
  WaitList,
} from '@weir/core';
import type { Items } from './items.js';
import { checkMapKeys, Mapper, type Sink } from './mapper.js';
import type { MapFn, MapStreamOptions } from './options.js';

/**
 * Maps items concurrently, and yields each result. Work begins with the first read, and keeps only
 * a little ahead of the reader.
 *
 * A `break` aborts what is running, closes the source, and waits for the running items to end.
 * Results that were ready in order before a failure are yielded first; an abort discards them.
 */
export function mapStream<T, U, R = undefined>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: MapFn<T, U, R>,
  options: MapStreamOptions<R, T> = {},
): AsyncIterable<U> {
  checkMapKeys('mapStream', options, ['ordered', 'buffer']);
  return new ResultStream<T, U>(items, fn, options);
}

const END = { done: true, value: undefined } as const;
/** Holds the place of an item that failed under `'continue'`. */
const FAILED = Symbol();

class ResultStream<T, U> implements AsyncIterableIterator<U> {
  readonly #mapper: Mapper<T>;
  readonly #ordered: boolean;
  readonly #buffer: number | undefined;
  readonly #signal: AbortSignal | undefined;
  /** Finished and unread, by the place in which they are to be read. */
  readonly #results = new Map<number, U | typeof FAILED>();
  readonly #readers = new WaitList<IteratorResult<U>>('a result');
  readonly #ended = defer();
  #state: 'new' | 'running' | 'done' = 'new';
  #finished = 0;
  #read = 0;
  #left = false;
  #reported = false;

  constructor(items: Items<T>, fn: MapFn<T, U, never>, options: MapStreamOptions<unknown, T>) {
    this.#ordered = optional(checkBoolean, 'ordered', options.ordered) ?? true;
    this.#buffer = optional(checkLimit, 'buffer', options.buffer, 0);
    this.#signal = options.signal;
    const sink: Sink = {
      wantsMore: () =>
        this.#results.size < (this.#buffer ?? this.#mapper.cohort.concurrency) ||
        (this.#results.size === 0 && this.#readers.size > 0),
      onResult: (index, succeeded, value) => {
        if (this.#left) return;
        // Nothing is read past the failure that ends the stream, unless order does not matter.
        if (succeeded || (this.#ordered && options.whenFailed === 'continue')) {
          this.#results.set(
            this.#ordered ? index : this.#finished++,
            succeeded ? (value as U) : FAILED,
          );
        }
        this.#serve();
      },
      onDone: () => {
        this.#state = 'done';
        this.#serve();
        this.#ended.resolve();
      },
    };
    this.#mapper = new Mapper(items, fn, options, sink);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<U>> {
    if (this.#left) return Promise.resolve(END);
    const result = this.#readers.wait(undefined);
    this.#serve();
    if (this.#state === 'new') {
      this.#state = 'running';
      this.#mapper.start();
    } else this.#mapper.onChange();
    return result;
  }

  async return(): Promise<IteratorResult<U>> {
    const { cohort } = this.#mapper;
    const failure = this.#takeFailure();
    this.#left = true;
    this.#results.clear();
    this.#readers.resolveAll(END);
    cohort.abort(new CancelledError('The reader left the stream'));
    await this.#ended.promise;
    // It failed before the reader left, and this is the last chance to say so.
    const aborted = this.#signal?.aborted && failure?.error === abortReason(this.#signal);
    if (failure && !aborted) throw failure.error;
    return END;
  }

  #serve(): void {
    if (this.#signal?.aborted) this.#results.clear();
    for (;;) {
      const result = this.#results.get(this.#read);
      const reader = this.#readers.peek();
      if (!this.#results.has(this.#read) || (!reader && result !== FAILED)) break;
      this.#results.delete(this.#read++);
      if (result !== FAILED) this.#readers.resolve(reader!, { done: false, value: result as U });
    }
    const reader = this.#readers.peek();
    if (!reader || this.#state !== 'done') return;
    const failure = this.#takeFailure();
    if (failure) this.#readers.reject(reader, failure.error);
    this.#readers.resolveAll(END);
  }

  #takeFailure(): { error: unknown } | undefined {
    if (this.#reported) return undefined;
    this.#reported = true;
    // The cohort stops watching the signal when the work ends, which may be before the reading does.
    const aborted = this.#signal?.aborted ? { error: abortReason(this.#signal) } : undefined;
    return this.#mapper.cohort.failure ?? aborted;
  }
}
