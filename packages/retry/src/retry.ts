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
export function retry<T>(
  fn: AttemptFn<T>,
  options: RetryOptions & TimedCallOptions = {},
): Promise<T> {
  try {
    checkFunction('fn', fn);
    checkKeys('retry', options, KEYS, ALIASES);
    const settings = new RetrySettings(options);
    const runTimeout = readRunTimeout(options);
    const signal = readSignal(options);
    const schedule = new Schedule(settings);
    const call: Call<T> = { fn, signal, runTimeout, settings, schedule, deadlinePassed: false };
    // Most calls end with their first attempt, so only a failure pays for an async function.
    return startAttempt(call, 1).then(undefined, (error) => keepTrying(call, error));
  } catch (error) {
    return Promise.reject(error);
  }
}

interface Call<T> {
  readonly fn: AttemptFn<T>;
  readonly signal: AbortSignal | undefined;
  readonly runTimeout: number;
  readonly settings: RetrySettings;
  readonly schedule: Schedule;
  deadlinePassed: boolean;
}

async function keepTrying<T>(call: Call<T>, lastError: unknown): Promise<T> {
  const { signal, schedule } = call;
  for (let failed = 1; ; failed++) {
    throwIfAborted(signal);
    const delay = call.deadlinePassed ? undefined : schedule.next(lastError, failed);
    if (delay === undefined) throw lastError;
    await sleep(delay, signal);
    throwIfAborted(signal);
    // A late timer can end a delay after the deadline.
    if (schedule.remaining() === 0) throw lastError;
    try {
      return await startAttempt(call, failed + 1, { cause: lastError });
    } catch (error) {
      lastError = error;
    }
  }
}

function startAttempt<T>(call: Call<T>, attempt: number, previous?: ErrorOptions): Promise<T> {
  const { fn, signal, runTimeout, schedule } = call;
  const remaining = schedule.remaining();
  if (runTimeout < remaining || remaining === Infinity)
    return runAttempt(fn, attempt, signal, runTimeout);
  return runAttempt(fn, attempt, signal, remaining, () => {
    call.deadlinePassed = true;
    const message = `The deadline of ${call.settings.deadline} ms passed during attempt ${attempt}`;
    return new TimeoutError(message, previous);
  });
}
