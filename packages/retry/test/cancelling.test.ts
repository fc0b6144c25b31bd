import { hedge, retry, withFallback, withTimeout } from '@weir/retry';
import { describe, expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  flush,
  throwing,
  track,
  useFakeTime,
} from '../../../test/support/index.js';
import { manualAttempts } from './helpers.js';

useFakeTime();

describe.each([
  [
    'retry',
    (fn, signal) => retry(fn, { signal, retries: 1, backoff: 10, runTimeout: 500, deadline: 900 }),
  ],
  ['withTimeout', (fn, signal) => withTimeout(fn, 500, { signal })],
  [
    'withFallback',
    (fn, signal) => withFallback(fn, (_, context) => fn(context), { signal, runTimeout: 500 }),
  ],
  ['hedge', (fn, signal) => hedge(fn, { signal, delay: 500 })],
])('%s', (_, call) => {
  test('an aborted signal rejects before anything runs', async () => {
    const fn = vi.fn();
    await expect(call(fn, AbortSignal.abort('reason'))).rejects.toBe('reason');
    expect(fn).not.toHaveBeenCalled();
  });

  test('an abort rejects at once, reaches the attempt, and hides its late failure', async () => {
    const controller = new AbortController();
    const { fn, calls } = manualAttempts();
    const result = track(call(fn, controller.signal));
    const heard = vi.fn();
    calls[0].context.signal.addEventListener('abort', heard);
    controller.abort('reason');
    expect(heard).toHaveBeenCalledOnce();
    await flush();
    expect(result.error).toBe('reason');
    expect(calls[0].context.signal.reason).toBe('reason');
    expect(vi.getTimerCount()).toBe(0);
    calls[0].reject(new Error('late'));
    await advance(2000);
    expect(calls).toHaveLength(1);
  });

  test('an attempt may abort its own call', async () => {
    const controller = new AbortController();
    const fn = vi.fn(() => new Promise(() => controller.abort('reason')));
    await expect(call(fn, controller.signal)).rejects.toBe('reason');
    expect(fn).toHaveBeenCalledOnce();
    expect(vi.getTimerCount()).toBe(0);
  });

  test('no attempt starts after an abort, whichever microtask after a failure it lands in', async () => {
    for (let ticks = 0; ticks < 8; ticks++) {
      const controller = new AbortController();
      const { fn, calls } = manualAttempts();
      const result = track(call(fn, controller.signal));
      calls[0].reject('failure');
      for (let tick = 0; tick < ticks; tick++) await null;
      const started = calls.length;
      controller.abort('reason');
      await flush();
      expect([result.state, vi.getTimerCount(), calls.length]).toEqual(['rejected', 0, started]);
    }
  });

  test.each([
    ['success', () => 1],
    ['failure', throwing('failure')],
  ])('200 calls share one listener, and leave nothing after %s', async (_, outcome) => {
    const { signal } = new AbortController();
    const results = Array.from({ length: 200 }, () => call(outcome, signal));
    expect(abortListeners(signal)).toBe(1);
    const settled = Promise.allSettled(results);
    await flush();
    vi.advanceTimersByTime(10);
    await settled;
    expect([abortListeners(signal), vi.getTimerCount()]).toEqual([0, 0]);
  });

  test('the signal of a successful attempt stays live, so its result can still be read', async () => {
    const controller = new AbortController();
    const signal = await call((context) => context.signal, controller.signal);
    controller.abort();
    await advance(2000);
    expect(signal.aborted).toBe(false);
  });

  test('no AbortController is made unless the attempt reads its signal', async () => {
    const { signal } = new AbortController();
    const made = vi.fn();
    vi.stubGlobal(
      'AbortController',
      class extends AbortController {
        counted = made();
      },
    );
    await call(() => 1, signal);
    const unread = made.mock.calls.length;
    await call((context) => [context.signal, context.signal], signal);
    vi.unstubAllGlobals();
    expect([unread, made.mock.calls.length]).toEqual([0, 1]);
  });
});

test('an abort during a 60 s backoff rejects promptly, and leaves no timer or listener', async () => {
  const controller = new AbortController();
  const fn = vi.fn(throwing('failure'));
  const result = track(retry(fn, { backoff: 60_000, signal: controller.signal }));
  await advance(1000);
  controller.abort('reason');
  await flush();
  expect(result.error).toBe('reason');
  expect([vi.getTimerCount(), abortListeners(controller.signal)]).toEqual([0, 0]);
  expect(fn).toHaveBeenCalledOnce();
});

test('onRetry can abort the call', async () => {
  const controller = new AbortController();
  const onRetry = () => controller.abort('reason');
  await expect(retry(throwing('failure'), { onRetry, signal: controller.signal })).rejects.toBe(
    'reason',
  );
  expect(vi.getTimerCount()).toBe(0);
});

test('an abort is not offered to retryIf', async () => {
  const controller = new AbortController();
  const retryIf = vi.fn(() => true);
  const result = retry(manualAttempts().fn, { retryIf, signal: controller.signal });
  controller.abort('reason');
  await expect(result).rejects.toBe('reason');
  expect(retryIf).not.toHaveBeenCalled();
});
