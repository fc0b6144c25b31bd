import { captureContext, isThenable, runInContext, TimeoutError } from '@weir/core';
import type { Settings } from './options.js';

interface Outcomes<T> {
  onValue(value: T): void;
  onError(error: unknown, timedOut: boolean): void;
  /** For a value that comes after the timeout. */
  onLate?(value: T): void;
}

/**
 * Runs one of the user's hooks under its timeout, then calls `onValue` or `onError`: before
 * returning, unless `fn` gives a thenable.
 */
export function callHook<R, A, T>(
  settings: Settings<R>,
  name: 'create' | 'validate' | 'destroy',
  fn: (argument: A) => T | PromiseLike<T>,
  argument: A,
  outcomes: Outcomes<T>,
): void {
  // A copy of the constructor's context, so that a store entered by this call reaches no other.
  const context = runInContext(settings.context, captureContext, undefined);
  let result: T | PromiseLike<T>;
  let promise: Promise<T> | undefined;
  try {
    result = runInContext(context, fn, argument);
    // In the context too, because a lazy thenable starts its work when `then` is called.
    if (isThenable(result)) promise = runInContext(context, toPromise, result);
  } catch (error) {
    return outcomes.onError(error, false);
  }
  if (promise === undefined) return outcomes.onValue(result as T);

  let late = false;
  const timeout = settings[`${name}Timeout`];
  const deadline = settings.timeouts.set(timeout, () => {
    late = true;
    outcomes.onError(new TimeoutError(`A resource's ${name} timed out after ${timeout} ms`), true);
  });
  // Not the promise's own `then`, which the user may have replaced with one that throws.
  void Promise.prototype.then.call(
    promise,
    (value: T) => {
      settings.timeouts.cancel(deadline);
      if (late) outcomes.onLate?.(value);
      else outcomes.onValue(value);
    },
    (error) => {
      settings.timeouts.cancel(deadline);
      if (!late) outcomes.onError(error, false);
    },
  );
}

function toPromise<T>(thenable: PromiseLike<T>): Promise<T> {
  return Promise.resolve(thenable);
}
