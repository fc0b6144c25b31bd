import { expect, test, vi } from 'vitest';
import { advance, flush, track, useFakeTime } from '../../../test/support/index.js';
import { perSecond } from './helpers.js';

useFakeTime();

test('a burst starts `limit` at once, and the rest as each interval passes', async () => {
  const { limiter, starts, queue } = perSecond(4);
  queue(10);
  expect([limiter.waiting, vi.getTimerCount()]).toEqual([6, 1]);
  await advance(2000);
  expect(starts).toEqual([0, 0, 0, 0, 1000, 1000, 1000, 1000, 2000, 2000]);
  expect([limiter.available, vi.getTimerCount()]).toEqual([2, 0]);
});

test('the window rolls: starts on either side of a whole second count together', async () => {
  const { starts, queue } = perSecond(4);
  queue(1);
  await advance(900);
  queue(7);
  await advance(1000);
  expect(starts).toEqual([0, 900, 900, 900, 1000, 1900, 1900, 1900]);
});

test('idle time earns no credit', async () => {
  const { limiter } = perSecond(3);
  await advance(60_000);
  expect([1, 2, 3, 4].map(() => limiter.tryAcquire())).toEqual([true, true, true, false]);
});

test('starts within one millisecond never expire early', async () => {
  const { limiter } = perSecond(2);
  const clock = vi.spyOn(performance, 'now');
  const tryAt = (time, weight) => (clock.mockReturnValue(time), limiter.tryAcquire(weight));
  expect([tryAt(0.1), tryAt(0.9), tryAt(1000.5, 2), tryAt(1000.9, 2)]).toEqual([
    true,
    true,
    false,
    true,
  ]);
});

test('nothing overtakes a heavy waiter', async () => {
  const { limiter, starts, queue } = perSecond(5);
  queue(1, { weight: 3 });
  queue(1, { weight: 5 });
  queue(1);
  expect([limiter.tryAcquire(), limiter.available]).toEqual([false, 0]);
  await advance(2000);
  expect(starts).toEqual([0, 1000, 2000]);
});

test('a higher limit starts waiters at once', () => {
  const { limiter, starts, queue } = perSecond(1);
  queue(5);
  limiter.limit = 3;
  expect([starts, limiter.limit]).toEqual([[0, 0, 0], 3]);
});

test('starts already made count against a lower limit, even those made under none', async () => {
  const { limiter, starts, queue } = perSecond(Infinity);
  queue(2);
  await advance(500);
  queue(2);
  expect(limiter.available).toBe(Infinity);
  limiter.limit = 2;
  expect(limiter.available).toBe(0);
  queue(1);
  await advance(1000);
  expect(starts).toEqual([0, 0, 500, 500, 1500]);
});

test('a lower limit rejects the waiters that can never fit, and serves those behind', async () => {
  const { limiter } = perSecond(5);
  limiter.tryAcquire();
  const waits = [5, 1, 4, 3].map((weight) => track(limiter.acquire({ weight })));
  limiter.limit = 3;
  await flush();
  expect(waits.map((wait) => wait.state)).toEqual(['rejected', 'fulfilled', 'rejected', 'pending']);
  limiter.limit = 2;
  await flush();
  expect(waits[3].error).toEqual(new RangeError('weight must be at most the limit of 2, got 3'));
});

test('a pause holds waiters and newcomers, and a shorter one does not cut it', async () => {
  const { limiter, starts, queue } = perSecond(2);
  queue(3);
  limiter.pauseFor(2500);
  limiter.pauseFor(10);
  await advance(2000);
  queue(2);
  await advance(1500);
  expect(starts).toEqual([0, 0, 2500, 2500, 3500]);
});

test('a pause with nobody waiting refuses starts, and needs no timer', async () => {
  const { limiter } = perSecond(2);
  limiter.pauseFor(100);
  expect([limiter.available, limiter.tryAcquire(), vi.getTimerCount()]).toEqual([0, false, 0]);
  await advance(100);
  expect(limiter.available).toBe(2);
});

test('an interval of 40 days does not end early, and an infinite one never ends', async () => {
  const interval = 40 * 86_400_000;
  const [long, endless] = [perSecond(1, { interval }), perSecond(1, { interval: Infinity })];
  long.queue(2);
  endless.queue(2);
  await advance(interval * 2);
  expect([long.starts, endless.starts]).toEqual([[0, interval], [0]]);
});
