import { ClosedError, TimeoutError } from '@weir/rate-limiter';
import { expect, test, vi } from 'vitest';
import { abortListeners, advance, flush, track, useFakeTime } from '../../../test/support/index.js';
import { perSecond } from './helpers.js';

useFakeTime();

test('an aborted signal rejects and spends nothing, even when a start is allowed', async () => {
  const { limiter } = perSecond(1);
  await expect(limiter.acquire({ signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  expect(limiter.available).toBe(1);
});

test('a timeout of 0 succeeds only at once', async () => {
  const { limiter } = perSecond(1);
  await limiter.acquire({ timeout: 0 });
  await expect(limiter.acquire({ timeout: 0 })).rejects.toBeInstanceOf(TimeoutError);
  expect([limiter.waiting, vi.getTimerCount()]).toEqual([0, 0]);
});

test('aborting the head starts the lighter waiter behind it, but none on the same signal', async () => {
  const { limiter, starts, queue } = perSecond(8);
  limiter.tryAcquire(5);
  const controller = new AbortController();
  const { signal } = controller;
  const aborted = [6, 1].map((weight) => track(limiter.acquire({ weight, signal })));
  queue(1, { weight: 2 });
  controller.abort('stop');
  expect([starts, limiter.available]).toEqual([[0], 1]);
  await flush();
  expect(aborted.map((wait) => wait.error)).toEqual(['stop', 'stop']);
});

test.each([999, 1000, 1001])('a timeout of %i either starts or spends nothing', async (timeout) => {
  const { limiter } = perSecond(1);
  limiter.tryAcquire();
  const wait = track(limiter.acquire({ timeout }));
  await advance(1001);
  expect(wait.state).toBe(limiter.available === 1 ? 'rejected' : 'fulfilled');
});

test.each([
  ['abort', 'rejected', (controller) => controller.abort()],
  ['timeout', 'rejected', () => advance(500)],
  ['close', 'rejected', (_, limiter) => limiter.close()],
  ['starting', 'fulfilled', (_, limiter) => (limiter.limit = Infinity)],
])('5,000 waiters share one listener, and leave nothing after %s', async (_, state, end) => {
  const { limiter } = perSecond(1);
  limiter.tryAcquire();
  const controller = new AbortController();
  const { signal } = controller;
  const waits = Array.from({ length: 5000 }, () =>
    track(limiter.acquire({ signal, timeout: 500 })),
  );
  expect(abortListeners(signal)).toBe(1);
  await end(controller, limiter);
  expect([limiter.waiting, abortListeners(signal), vi.getTimerCount()]).toEqual([0, 0, 0]);
  await flush();
  expect(new Set(waits.map((wait) => wait.state))).toEqual(new Set([state]));
});

test('after close, waiters and later callers are refused', async () => {
  const { limiter } = perSecond(2);
  limiter.tryAcquire();
  const waiting = limiter.acquire({ weight: 2 });
  limiter.close();
  limiter.close();
  for (const call of [waiting, limiter.acquire(), limiter.run(() => 1)]) {
    await expect(call).rejects.toBeInstanceOf(ClosedError);
  }
  expect([limiter.tryAcquire(), limiter.available]).toEqual([false, 0]);
});

test('`using` and `await using` close it', async () => {
  const [a, b] = [perSecond(1).limiter, perSecond(1).limiter];
  {
    using first = a;
    await using second = b;
    expect([first.available, second.available]).toEqual([1, 1]);
  }
  await expect(a.acquire()).rejects.toBeInstanceOf(ClosedError);
  await expect(b.acquire()).rejects.toBeInstanceOf(ClosedError);
});
