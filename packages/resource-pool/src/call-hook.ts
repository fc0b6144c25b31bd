import { isThenable, noop, runInContext, TimeoutError } from '@weir/core';
import type { Settings } from './options.js';

/**
 * Runs one of the user's hooks under its timeout, then calls one of `onValue` and `onError`: before
 * returning, unless `fn` gives a thenable. A value that comes after the timeout goes to `onLate`.
 */
export function callHook<R, A, T>(
  settings: Settings<R>,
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
    result = runInContext(settings.context, fn, argument);
    // In the context too, because a lazy thenable starts its work when `then` is called.
    if (isThenable(result)) promise = runInContext(settings.context, toPromise, result);
  } catch (error) {
    return onError(error);
  }
  if (promise === undefined) return onValue(result as T);

  let late = false;
  const timeout = settings[`${name}Timeout`];
  const deadline = settings.timeouts.set(timeout, () => {
    late = true;
    onError(new TimeoutError(`A resource's ${name} timed out after ${timeout} ms`), true);
  });
  promise.then(
    (value) => {
      settings.timeouts.cancel(deadline);
      (late ? onLate : onValue)(value);
    },
    (error) => {
      settings.timeouts.cancel(deadline);
      if (!late) onError(error);
    },
  );
}

function toPromise<T>(thenable: PromiseLike<T>): Promise<T> {
  return Promise.resolve(thenable);
}
