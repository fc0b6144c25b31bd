import { checkDuration, checkFunction, checkKeys } from '@weir/core';
import { type AttemptFn, runAttempt } from './attempt.js';
import { type CallOptions, readSignal } from './call-options.js';

/**
 * Calls `fn` once, and rejects with `TimeoutError` if it has not settled after `ms`.
 *
 * Cancelling: a timeout or an abort rejects at once, and aborts `fn`'s signal without waiting for it.
 */
export async function withTimeout<T>(
  fn: AttemptFn<T>,
  ms: number,
  options: CallOptions = {},
): Promise<T> {
  checkFunction('fn', fn);
  checkDuration('ms', ms);
  checkKeys('withTimeout', options, ['signal']);
  // Awaited, so that the stack of an error from `fn` names this function.
  return await runAttempt(fn, 1, readSignal(options), ms);
}
