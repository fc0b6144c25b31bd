import { checkFunction, checkKeys } from '@weir/core';
import { type AttemptContext, type AttemptFn, runAttempt } from './attempt.js';
import { readRunTimeout, readSignal, type TimedCallOptions } from './call-options.js';

/**
 * Calls `fn` and, if it fails or passes `runTimeout`, gives the outcome of `fallback` instead.
 * `runTimeout` does not bound the fallback.
 *
 * Cancelling: an abort rejects at once, aborts whichever of the two is running, and never falls back.
 */
export async function withFallback<T, F = T>(
  fn: AttemptFn<T>,
  fallback: (error: unknown, context: AttemptContext) => F | PromiseLike<F>,
  options: TimedCallOptions = {},
): Promise<T | F> {
  checkFunction('fn', fn);
  checkFunction('fallback', fallback);
  checkKeys('withFallback', options, ['signal', 'runTimeout'], { timeout: 'runTimeout' });
  const runTimeout = readRunTimeout(options);
  const signal = readSignal(options);
  try {
    return await runAttempt(fn, 1, signal, runTimeout);
  } catch (error) {
    // After an abort, this rejects with the reason and calls nothing.
    return runAttempt((context) => fallback(error, context), 2, signal, Infinity);
  }
}
