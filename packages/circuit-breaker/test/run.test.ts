import { AsyncLocalStorage } from 'node:async_hooks';
import { CircuitBreaker, CircuitOpenError, TimeoutError } from '@weir/circuit-breaker';
import { expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  flush,
  throwing,
  useFakeTime,
} from '../../../test/support/index.js';
import { fragile, opened, start } from './helpers.js';

useFakeTime();

test('a value, a promise and a thenable all pass through as successes', async () => {
  const breaker = new CircuitBreaker();
  expect(await breaker.run(() => 1)).toBe(1);
  expect(await breaker.run(async () => 2)).toBe(2);
  expect(await breaker.run(() => ({ then: (resolve) => resolve(3) }))).toBe(3);
  expect(breaker.stats().succeeded).toBe(3);
});

test.each([new Error('down'), undefined, null, 0])(
  '%s passes through and counts',
  async (error) => {
    for (const fn of [throwing(error), () => Promise.reject(error)]) {
      const breaker = fragile();
      await expect(breaker.run(fn)).rejects.toBe(error);
      expect(breaker.stats()).toMatchObject({ state: 'open', failed: 1 });
    }
  },
);

test('an open breaker refuses without calling, and says how long is left', async () => {
  const breaker = opened();
  await advance(400);
  const fn = vi.fn();
  const error = await breaker.run(fn).catch((error) => error);
  expect(error).toBeInstanceOf(CircuitOpenError);
  expect(error).toMatchObject({ code: 'WEIR_CIRCUIT_OPEN', retryable: true, retryAfter: 600 });
  expect(breaker.retryAfter).toBe(600);
  expect(fn).not.toHaveBeenCalled();
});

test("the function sees the caller's context", async () => {
  const storage = new AsyncLocalStorage();
  expect(await storage.run('mine', () => fragile().run(() => storage.getStore()))).toBe('mine');
});

test('an aborted signal rejects without spending the probe', async () => {
  const breaker = opened();
  await advance(1000);
  const fn = vi.fn();
  await expect(breaker.run(fn, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  expect(fn).not.toHaveBeenCalled();
  expect(breaker.available).toBe(1);
});

test.each([
  ['a plain abort', undefined, 'closed'],
  ['a null reason', null, 'closed'],
  ["Weir's timeout", new TimeoutError(), 'open'],
  ["the platform's timeout", new DOMException('late', 'TimeoutError'), 'open'],
])('a failure after %s', async (_, reason, state) => {
  const breaker = fragile();
  const controller = new AbortController();
  const call = start(breaker, { signal: controller.signal });
  controller.abort(reason);
  await flush();
  expect(call.result.state).toBe('pending');
  call.reject('own error');
  await flush();
  expect(call.result.error).toBe('own error');
  expect(breaker.state).toBe(state);
  expect(abortListeners(controller.signal)).toBe(0);
});

test('a failure counts while the signal has not aborted', async () => {
  const breaker = fragile();
  start(breaker, { signal: new AbortController().signal }).reject('down');
  await flush();
  expect(breaker.state).toBe('open');
});

test('an isFailure that throws rejects that call, and frees its probe', async () => {
  const isFailure = vi.fn().mockReturnValueOnce(true).mockImplementation(throwing('bug'));
  const breaker = opened({ isFailure });
  await advance(1000);
  await expect(breaker.run(() => Promise.reject('down'))).rejects.toBe('bug');
  await expect(breaker.run(throwing('down'))).rejects.toBe('bug');
  expect(breaker.stats()).toMatchObject({ state: 'half-open', ignored: 2 });
  expect(breaker.available).toBe(1);
});

test.each([
  [throwing(new Error('bug')), 'bug'],
  [() => NaN, 'cooldown() must be a number of milliseconds from 0 to Infinity, got NaN'],
])('a faulty cooldown rejects that call, and the breaker still opens', async (cooldown, text) => {
  const breaker = fragile({ cooldown });
  await expect(breaker.run(() => Promise.reject('down'))).rejects.toThrow(text);
  expect(breaker.retryAfter).toBe(10_000);
});
