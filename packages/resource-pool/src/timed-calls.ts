import { type Deadline, Deadlines, isThenable, noop, runInContext, TimeoutError } from '@weir/core';
import type { Settings } from './options.js';

/** Runs `create`, `validate` and `destroy` under their timeouts, and keeps the pool's timer. */
export class TimedCalls<R> {
  readonly deadlines = new Deadlines();
  readonly #settings: Settings<R>;
  /** The deadlines that a waiting caller may depend on. */
  readonly #needed = new Set<Deadline | undefined>();
  #awaited = false;

  constructor(settings: Settings<R>) {
    this.#settings = settings;
  }

  /**
   * Calls one of `onValue` and `onError`: before returning, unless `fn` gives a thenable.
   * A value that comes after the timeout goes to `onLate`.
   */
  run<A, T>(
    name: 'create' | 'validate' | 'destroy',
    fn: (argument: A) => T | PromiseLike<T>,
    argument: A,
    onValue: (value: T) => void,
    onError: (error: unknown, timedOut?: boolean) => void,
    onLate: (value: T) => void = noop,
  ): void {
    let result: T | PromiseLike<T>;
    let promise: Promise<T> | undefined;
    try {
      result = runInContext(this.#settings.context, fn, argument);
      // In the context too, because a lazy thenable starts its work when `then` is called.
      if (isThenable(result)) promise = runInContext(this.#settings.context, toPromise, result);
    } catch (error) {
      return onError(error);
    }
    if (promise === undefined) return onValue(result as T);

    let late = false;
    const timeout = this.#settings[`${name}Timeout`];
    const cancel = this.after(timeout, () => {
      late = true;
      onError(new TimeoutError(`A resource's ${name} timed out after ${timeout} ms`), true);
    });
    promise.then(
      (value) => {
        cancel();
        (late ? onLate : onValue)(value);
      },
      (error) => {
        cancel();
        if (!late) onError(error);
      },
    );
  }

  /** A deadline that holds the process open only while a caller waits. Returns its cancel. */
  after(delay: number, callback: () => void): () => void {
    const cancel = (): void => {
      this.#needed.delete(deadline);
      this.deadlines.cancel(deadline);
    };
    const deadline = this.deadlines.set(delay, () => {
      cancel();
      callback();
    });
    this.deadlines.hold(deadline, this.#awaited);
    this.#needed.add(deadline);
    return cancel;
  }

  setAwaited(awaited: boolean): void {
    if (awaited === this.#awaited) return;
    this.#awaited = awaited;
    for (const deadline of this.#needed) this.deadlines.hold(deadline, awaited);
  }
}

function toPromise<T>(thenable: PromiseLike<T>): Promise<T> {
  return Promise.resolve(thenable);
}
