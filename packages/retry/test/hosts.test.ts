import { hedge, retry, withFallback, withTimeout } from '@weir/retry';
import { describe, expect, test } from 'vitest';
import { flush, throwing } from '../../../test/support/index.js';

/** Like React Native's, its signal has neither `reason` nor `throwIfAborted`. */
function bareController() {
  const signal = Object.assign(new EventTarget(), { aborted: false });
  const abort = () => {
    signal.aborted = true;
    signal.dispatchEvent(new Event('abort'));
  };
  return { signal, abort };
}

const never = () => new Promise(() => {});

describe.each([
  ['retry', (signal) => retry(never, { signal })],
  ['a backoff', (signal) => retry(throwing(new Error()), { signal, backoff: 60_000 })],
  ['withTimeout', (signal) => withTimeout(never, 60_000, { signal })],
  ['withFallback', (signal) => withFallback(never, never, { signal })],
  ['hedge', (signal) => hedge(never, { delay: 60_000, signal })],
])('a signal with no reason rejects %s with an AbortError', (_, call) => {
  test('before the call and during it', async () => {
    const { signal, abort } = bareController();
    const during = call(signal);
    await flush();
    abort();
    await expect(during).rejects.toMatchObject({ name: 'AbortError' });
    await expect(call(signal)).rejects.toMatchObject({ name: 'AbortError' });
  });
});

test.each([
  ['withTimeout', (fn) => withTimeout(fn, 60_000)],
  ['retry', (fn) => retry(fn, { retries: 1, backoff: 0, runTimeout: 60_000 })],
  ['withFallback', (fn) => withFallback(fn, fn, { signal: new AbortController().signal })],
])('the stack of an error thrown inside %s names the caller', async (_, call) => {
  async function theCaller() {
    await call(async () => {
      await flush();
      throw new Error('failed');
    });
  }
  await expect(theCaller()).rejects.toHaveProperty('stack', expect.stringContaining('theCaller'));
});
