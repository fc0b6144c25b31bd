import { AsyncLocalStorage } from 'node:async_hooks';
import { ClosedError } from '@weir/rate-limiter';
import { expect, test, vi } from 'vitest';
import {
  advance,
  defer,
  flush,
  throwing,
  track,
  useFakeTime,
} from '../../../test/support/index.js';
import { perSecond } from './helpers.js';

useFakeTime();

test.each([new Error('down'), undefined])(
  '%s passes through, and the start stays spent',
  async (error) => {
    const { limiter } = perSecond(1);
    const fail = throwing(error);
    const calls = [fail, fail, async () => fail()].map((fn) => track(limiter.run(fn)));
    await advance(2000);
    for (const call of calls) {
      expect(call.state).toBe('rejected');
      expect(call.error).toBe(error);
    }
    expect(limiter.available).toBe(0);
  },
);

test('each function sees the context of its own caller', async () => {
  const { limiter } = perSecond(1);
  const storage = new AsyncLocalStorage();
  const calls = ['a', 'b', 'c'].map((name) =>
    storage.run(name, () => limiter.run(() => storage.getStore())),
  );
  await advance(2000);
  expect(await Promise.all(calls)).toEqual(['a', 'b', 'c']);
});

test('once started, it outlasts its timeout, its signal and close', async () => {
  const { limiter } = perSecond(1);
  limiter.tryAcquire();
  const controller = new AbortController();
  const work = defer();
  const call = track(limiter.run(() => work.promise, { signal: controller.signal, timeout: 1500 }));
  await advance(2000);
  controller.abort();
  limiter.close();
  work.resolve('done');
  await flush();
  expect(call.value).toBe('done');
});

test('a start counts from when it really began, if an earlier function held it up', async () => {
  const { limiter, starts, queue } = perSecond(2);
  const clock = performance.now.bind(performance);
  limiter.tryAcquire(2);
  limiter.run(() => void vi.spyOn(performance, 'now').mockImplementation(() => clock() + 300));
  queue(3);
  await advance(2000);
  expect(starts).toEqual([1300, 2000, 2300]);
});

test('a function may queue on, pause and close its own limiter', async () => {
  const { limiter, starts, queue } = perSecond(5);
  limiter.tryAcquire(5);
  let last;
  limiter.run(() => {
    limiter.pauseFor(200);
    queue(1);
    limiter.run(() => limiter.close());
    last = track(limiter.acquire());
  });
  await advance(1200);
  expect(starts).toEqual([1200]);
  expect(last.error).toBeInstanceOf(ClosedError);
  expect(vi.getTimerCount()).toBe(0);
});

test('30,000 functions that call back in start without overflowing the stack', () => {
  const { limiter } = perSecond(1);
  let started = 0;
  limiter.tryAcquire();
  const task = () => (started++, limiter.pauseFor(0));
  for (let i = 0; i < 30_000; i++) limiter.run(task);
  limiter.limit = Infinity;
  expect(started).toBe(30_000);
});

test('a store that fn enters does not reach a caller who had no wait', () => {
  const als = new AsyncLocalStorage();
  als.run('caller', () => {
    perSecond(1).limiter.run(() => als.enterWith('task'));
    expect(als.getStore()).toBe('caller');
  });
});
