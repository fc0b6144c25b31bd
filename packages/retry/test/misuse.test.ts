import { exponential, hedge, retry, RetryBudget, withFallback, withTimeout } from '@weir/retry';
import { expect, test, vi } from 'vitest';

test.each([
  [{ retries: -1 }, RangeError, 'retries must be an integer of at least 0, or Infinity, got -1'],
  [{ retries: '3' }, TypeError, 'got "3"'],
  [{ retries: null }, TypeError, 'got null'],
  [{ backoff: NaN }, RangeError, 'backoff must be'],
  [{ backoff: { initial: 5 } }, TypeError, 'backoff must be'],
  [{ deadline: -1 }, RangeError, 'deadline must be'],
  [{ runTimeout: NaN }, RangeError, 'runTimeout must be'],
  [{ maxRetryAfter: -1 }, RangeError, 'maxRetryAfter must be'],
  [{ retryIf: true }, TypeError, 'retryIf must be a function'],
  [{ retryAfter: 5 }, TypeError, 'retryAfter must be a function'],
  [{ onRetry: null }, TypeError, 'onRetry must be a function'],
  [{ budget: { ratio: 0.1 } }, TypeError, 'budget must be a RetryBudget'],
  [{ signal: new AbortController() }, TypeError, 'signal must be an AbortSignal'],
  [{ timeout: 5 }, TypeError, 'Did you mean "runTimeout"?'],
  [{ maxAttempts: 5 }, TypeError, 'Did you mean "retries"?'],
  [{ onFailedAttempt() {} }, TypeError, 'Did you mean "onRetry"?'],
  [{ minTimeout: 5 }, TypeError, 'Did you mean "backoff"?'],
  [{ dedline: 5 }, TypeError, 'Did you mean "deadline"?'],
  [null, TypeError, 'retry options must be an object'],
])('retry rejects %o before any attempt', async (options, Kind, message) => {
  const fn = vi.fn();
  const result = retry(fn, options);
  await expect(result).rejects.toThrow(Kind);
  await expect(result).rejects.toThrow(message);
  expect(fn).not.toHaveBeenCalled();
});

test('an option set to undefined is absent, known or not', async () => {
  expect(await retry(() => 1, { retries: undefined, budget: undefined, other: undefined })).toBe(1);
});

test.each([
  ['fn must be a function', () => retry(Promise.resolve())],
  ['fn must be a function', () => withTimeout(Promise.resolve(), 5)],
  ['ms must be', (fn) => withTimeout(fn)],
  ['Unknown withTimeout option', (fn) => withTimeout(fn, 5, { sginal: 1 })],
  ['fn must be a function', (fn) => withFallback(1, fn)],
  ['fallback must be a function', (fn) => withFallback(fn, 'value')],
  ['Did you mean "runTimeout"?', (fn) => withFallback(fn, fn, { timeout: 5 })],
  ['hedge options must be an object', (fn) => hedge(fn)],
  ['delay must be', (fn) => hedge(fn, { attempts: 2 })],
  ['attempts must be', (fn) => hedge(fn, { delay: 5, attempts: 0 })],
])('misuse rejects with: %s', async (message, call) => {
  const fn = vi.fn();
  await expect(call(fn)).rejects.toThrow(message);
  expect(fn).not.toHaveBeenCalled();
});

test.each([
  ['initial must be', () => exponential({ initial: -1 })],
  ['factor must be', () => exponential({ factor: 0.5 })],
  ['max must be', () => exponential({ max: NaN })],
  ['jitter must be one of', () => exponential({ jitter: true })],
  ['Did you mean "initial"?', () => exponential({ inital: 5 })],
  ['Did you mean "max"?', () => exponential({ maxTimeout: 5 })],
  ['ratio must be', () => new RetryBudget({ ratio: -1 })],
  ['minPerSecond must be', () => new RetryBudget({ minPerSecond: Infinity })],
  ['Did you mean "ratio"?', () => new RetryBudget({ ration: 1 })],
])('misuse throws: %s', (message, make) => {
  expect(make).toThrow(message);
});
