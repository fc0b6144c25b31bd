import { Deadlines, LazySignal, TimeoutError, watchAbort } from '@weir/core';
import { throwIfAborted } from './call-options.js';

/** What an attempt is given. `signal` is made on first use, so do not spread this object. */
export interface AttemptContext {
  /** Starts at 1. */
  readonly attempt: number;
  /** Aborts when nobody waits for this attempt any more. It never aborts once the attempt has ended. */
  readonly signal: AbortSignal;
}

export type AttemptFn<T> = (context: AttemptContext) => T | PromiseLike<T>;

export class Context implements AttemptContext {
  readonly attempt: number;
  #stop: LazySignal | undefined;

  /** `stop` is left out when nothing can interrupt the attempt. */
  constructor(attempt: number, stop?: LazySignal) {
    this.attempt = attempt;
    this.#stop = stop;
  }

  get signal(): AbortSignal {
    return (this.#stop ??= new LazySignal()).signal;
  }
}

/** Calls `fn`, and turns a throw into a rejection. */
export function invoke<T>(fn: AttemptFn<T>, context: AttemptContext): Promise<T> {
  try {
    return Promise.resolve(fn(context));
  } catch (error) {
    return Promise.reject(error);
  }
}

function attemptTimedOut(timeout: number): TimeoutError {
  return new TimeoutError(`The attempt timed out after ${timeout} ms`);
}

/**
 * Runs `fn` once. On abort or timeout it aborts the attempt's signal and rejects without waiting;
 * whatever `fn` does after that is ignored.
 */
export function runAttempt<T>(
  fn: AttemptFn<T>,
  attempt: number,
  signal: AbortSignal | undefined,
  timeout: number,
  timeoutError: (timeout: number) => unknown = attemptTimedOut,
): Promise<T> {
  if (signal === undefined && timeout === Infinity) return invoke(fn, new Context(attempt));
  return new Promise((resolve, reject) => {
    throwIfAborted(signal);
    const stop = new LazySignal();
    const stopWatching = (): void => {
      unwatch?.();
      deadlines?.cancel(deadline);
    };
    const interrupt = (reason: unknown): void => {
      stopWatching();
      reject(reason);
      stop.abort(reason);
    };
    // Both are set before `fn` starts: it may abort the signal, and its synchronous part takes time.
    const unwatch = watchAbort(signal, interrupt);
    const deadlines = timeout === Infinity ? undefined : new Deadlines();
    const deadline = deadlines?.set(timeout, () => interrupt(timeoutError(timeout)));
    invoke(fn, new Context(attempt, stop))
      .then(
        (value) => {
          stopWatching();
          return value;
        },
        (error) => {
          stopWatching();
          throw error;
        },
      )
      // V8 follows an async stack back to the caller only through a bare `resolve`, not a wrapped one.
      .then(resolve, reject);
  });
}
