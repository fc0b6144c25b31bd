import { TimeoutError, withFallback, withTimeout } from '@weir/retry';
import { describe, expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  throwing,
  track,
  useFakeTime,
} from '../../../test/support/index.js';
import { manualAttempts } from './helpers.js';

useFakeTime();

describe('withTimeout', () => {
  test('an outcome in time passes through, and leaves no timer', async () => {
    expect(await withTimeout(() => 'value', 100)).toBe('value');
    await expect(withTimeout(throwing(undefined), 100)).rejects.toBeUndefined();
    expect(vi.getTimerCount()).toBe(0);
  });

  test.each([100, 2 ** 32])('it rejects after exactly %d ms, and aborts the work', async (ms) => {
    const { signal } = new AbortController();
    const { fn, calls } = manualAttempts();
    const result = track(withTimeout(fn, ms, { signal }));
    await advance(ms - 1);
    expect(result.state).toBe('pending');
    await advance(1);
    expect(result.error).toBeInstanceOf(TimeoutError);
    expect(calls[0].context.signal.reason).toBe(result.error);
    expect(abortListeners(signal)).toBe(0);
  });

  test('Infinity sets no timer', () => {
    track(withTimeout(manualAttempts().fn, Infinity));
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('withFallback', () => {
  test('a success, even of undefined, does not fall back', async () => {
    expect(
      await withFallback(
        () => undefined,
        () => 'fallback',
      ),
    ).toBeUndefined();
  });

  test('the fallback gets the failure, and its own outcome is final', async () => {
    expect(await withFallback(throwing('failure'), (error) => [error])).toEqual(['failure']);
    await expect(withFallback(throwing('first'), throwing('second'))).rejects.toBe('second');
  });

  test('runTimeout aborts the work and falls back, with a fresh signal and no limit', async () => {
    const { fn, calls } = manualAttempts();
    const fallback = vi.fn((_, context) => fn(context));
    const result = withFallback(fn, fallback, { runTimeout: 100 });
    await advance(1000);
    expect(fallback.mock.calls[0][0]).toBeInstanceOf(TimeoutError);
    expect(calls.map(({ at, context }) => [at, context.signal.aborted])).toEqual([
      [0, true],
      [100, false],
    ]);
    calls[0].resolve('late');
    calls[1].resolve('fallback');
    expect(await result).toBe('fallback');
  });
});
