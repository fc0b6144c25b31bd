import { TimeoutError } from '@weir/circuit-breaker';
import { expect, test, vi } from 'vitest';
import { abortListeners, advance, flush, track, useFakeTime } from '../../../test/support/index.js';
import { fragile, opened } from './helpers.js';

useFakeTime();

async function expectReadyAfter(ready, ms) {
  await advance(ms - 1);
  expect(ready.state).toBe('pending');
  await advance(1);
  expect(ready.state).toBe('fulfilled');
  expect(vi.getTimerCount()).toBe(0);
}

test('a timeout of 0 succeeds only if a call would be admitted now', async () => {
  await expect(fragile().ready({ timeout: 0 })).resolves.toBeUndefined();
  await expect(opened().ready({ timeout: 0 })).rejects.toBeInstanceOf(TimeoutError);
  expect(vi.getTimerCount()).toBe(0);
});

test('an aborted signal rejects even when the breaker is closed', async () => {
  await expect(fragile().ready({ signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
});

test.each([1000, 40 * 86_400_000])(
  'it resolves after a cooldown of %i, reserving nothing',
  async (cooldown) => {
    const breaker = opened({ cooldown });
    await expectReadyAfter(track(Promise.all([breaker.ready(), breaker.ready()])), cooldown);
    expect(breaker.available).toBe(1);
  },
);

test('it resolves when a probe times out', async () => {
  const breaker = opened({ cooldown: 0, probeTimeout: 500 });
  breaker.tryAcquire();
  await advance(100);
  await expectReadyAfter(track(breaker.ready()), 400);
});

test.each(['success', 'ignore'])("it resolves on the probe's %s", async (report) => {
  const breaker = opened({ cooldown: 0 });
  const probe = breaker.tryAcquire();
  const ready = track(breaker.ready());
  await flush();
  expect(ready.state).toBe('pending');
  probe[report]();
  await flush();
  expect([ready.state, vi.getTimerCount()]).toEqual(['fulfilled', 0]);
});

test('it waits out the next cooldown when the probe fails', async () => {
  const breaker = opened();
  await advance(1000);
  const probe = breaker.tryAcquire();
  const ready = track(breaker.ready());
  probe.failure();
  await expectReadyAfter(ready, 1000);
});

test('once isolated, it resolves only on reset', async () => {
  const breaker = opened();
  const ready = track(breaker.ready());
  breaker.isolate();
  await advance(1e9);
  expect(ready.state).toBe('pending');
  breaker.reset();
  await flush();
  expect(ready.state).toBe('fulfilled');
});

test.each([
  ['abort', 'rejected', (controller) => controller.abort()],
  ['timeout', 'rejected', () => advance(500)],
  ['reset', 'fulfilled', (_, breaker) => breaker.reset()],
])('5,000 waiters share one listener, and leave nothing after %s', async (_, state, end) => {
  const breaker = opened();
  const controller = new AbortController();
  const { signal } = controller;
  const waits = Array.from({ length: 5000 }, () => track(breaker.ready({ signal, timeout: 500 })));
  expect(abortListeners(signal)).toBe(1);
  await end(controller, breaker);
  await flush();
  expect(new Set(waits.map((wait) => wait.state))).toEqual(new Set([state]));
  expect([abortListeners(signal), vi.getTimerCount()]).toEqual([0, 0]);
});
