import { checkFunction, checkKeys, TimeoutError } from '@weir/core';
import { type AttemptFn, runAttempt } from './attempt.js';
import {
  readRunTimeout,
  readSignal,
  throwIfAborted,
  type TimedCallOptions,
} from './call-options.js';
import { Schedule } from './schedule.js';
import { RETRY_ALIASES, RETRY_KEYS, type RetryOptions, RetrySettings } from './settings.js';
import { sleep } from './sleep.js';

// The annotations let a bundler drop these when `retry` is unused.
const KEYS = /* @__PURE__ */ RETRY_KEYS.concat('signal', 'runTimeout');
const ALIASES = /* @__PURE__ */ Object.assign({ timeout: 'runTimeout' }, RETRY_ALIASES);

/**
 * Calls `fn` until it succeeds. Giving up rejects with the last error itself.
 *
 * Cancelling: an abort rejects at once, aborts the running attempt's signal without waiting for it,
 * and leaves no timer or listener.
 */
export async function retry<T>(
  fn: AttemptFn<T>,
  options: RetryOptions & TimedCallOptions = {},
): Promise<T> {
  checkFunction('fn', fn);
  checkKeys('retry', options, KEYS, ALIASES);
  const settings = new RetrySettings(options);
  const runTimeout = readRunTimeout(options);
  const signal = readSignal(options);
  const schedule = new Schedule(settings);

  let lastError: unknown;
  let deadlinePassed = false;
  for (let attempt = 1; ; attempt++) {
    const remaining = schedule.remaining();
    // A late timer can end a delay after the deadline.
    if (remaining === 0 && attempt > 1) throw lastError;
    try {
      if (runTimeout < remaining) return await runAttempt(fn, attempt, signal, runTimeout);
      return await runAttempt(fn, attempt, signal, remaining, () => {
        deadlinePassed = true;
        const message = `The deadline of ${settings.deadline} ms passed during attempt ${attempt}`;
        return new TimeoutError(message, attempt > 1 ? { cause: lastError } : undefined);
      });
    } catch (error) {
      lastError = error;
    }
    throwIfAborted(signal);
    const delay = deadlinePassed ? undefined : schedule.next(lastError, attempt);
    if (delay === undefined) throw lastError;
    await sleep(delay, signal);
    throwIfAborted(signal);
  }
}
