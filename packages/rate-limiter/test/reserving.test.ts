import { ClosedError } from '@weir/rate-limiter';
import { describe, expect, test, vi } from 'vitest';
import { useFakeTime } from '../../../test/support/index.js';
import { perSecond } from './helpers.js';

useFakeTime();

describe.each([{}, { spread: true }, { burst: 10 }])('with %o', (mode) => {
  test('charging 0 straight after the grant is a complete refund', () => {
    const [touched, untouched] = [perSecond(10, mode), perSecond(10, mode)];
    for (const { limiter } of [touched, untouched]) limiter.tryAcquire(2);
    vi.advanceTimersByTime(250);
    touched.limiter.tryReserve(7).charge(0);
    vi.advanceTimersByTime(2);
    for (const { queue } of [touched, untouched]) queue(15);
    vi.advanceTimersByTime(3000);
    expect(touched.starts).toHaveLength(15);
    expect(touched.starts).toEqual(untouched.starts);
  });

  test('a refund starts a waiter at once, and only the first charge counts', async () => {
    const { limiter, starts, queue } = perSecond(10, mode);
    const reservation = await limiter.reserve({ weight: 10 });
    queue(2, { weight: 9 });
    vi.advanceTimersByTime(100);
    reservation.charge(1);
    reservation.charge(0);
    expect(starts).toEqual([100]);
    expect(limiter.waiting).toBe(1);
  });

  test('a start that no longer counts frees nothing', () => {
    const { limiter } = perSecond(10, mode);
    const reservation = limiter.tryReserve(10);
    vi.advanceTimersByTime(1000);
    expect(limiter.tryAcquire(10)).toBe(true);
    reservation.charge(0);
    expect(limiter.available).toBe(0);
  });

  test('a weight of 0 passes waiters and a pause, but not a close', async () => {
    const { limiter, queue } = perSecond(10, mode);
    limiter.pauseFor(500);
    queue(1);
    expect(limiter.tryReserve()).toBeUndefined();
    expect(limiter.tryReserve(0)).toBeDefined();
    await limiter.reserve({ weight: 0, timeout: 0 });
    limiter.close();
    expect(limiter.tryReserve(0)).toBeUndefined();
    await expect(limiter.reserve({ weight: 0 })).rejects.toThrow(ClosedError);
  });

  test('it is idle only when a new limiter would forgive nothing', () => {
    const { limiter } = perSecond(10, mode);
    const idleAfter = (ms) => (vi.advanceTimersByTime(ms), limiter.idle);
    limiter.tryReserve(4).charge(0);
    expect(limiter.idle).toBe(true);
    limiter.tryReserve(0).charge(10);
    expect([idleAfter(999), idleAfter(1)]).toEqual([false, true]);
    limiter.pauseFor(50);
    expect([idleAfter(49), idleAfter(1)]).toEqual([false, true]);
  });
});

test.each([
  [{}, 1050],
  [{ spread: true }, 2500],
  [{ burst: 10 }, 1600],
])('with %o, a waiter waits out a debt until %i ms', (mode, time) => {
  const { limiter, starts, queue } = perSecond(10, mode);
  const reservation = limiter.tryReserve(10);
  queue(1);
  vi.advanceTimersByTime(50);
  reservation.charge(25);
  vi.advanceTimersByTime(5000);
  expect(starts).toEqual([time]);
});

test('a reservation that waited refunds its own start', async () => {
  const { limiter } = perSecond(10);
  limiter.tryAcquire(10);
  const reserving = limiter.reserve({ weight: 6 });
  vi.advanceTimersByTime(1500);
  limiter.tryAcquire(3);
  (await reserving).charge(2);
  expect(limiter.available).toBe(5);
  vi.advanceTimersByTime(500);
  expect(limiter.available).toBe(7);
});

test('waiting by reserving and refunding keeps a spread rate above one start a millisecond', async () => {
  const { limiter } = perSecond(4000, { spread: true });
  let started = 0;
  const loop = (async () => {
    for (;;) {
      while (limiter.tryAcquire()) started++;
      (await limiter.reserve()).charge(0);
    }
  })().catch(() => {});
  await vi.advanceTimersByTimeAsync(100);
  limiter.close();
  await loop;
  expect(started).toBe(401);
});

test('a bad weight is refused, and does not use up the charge', () => {
  const { limiter } = perSecond(10);
  expect(() => limiter.tryReserve(11)).toThrow(RangeError);
  expect(() => limiter.tryReserve(-1)).toThrow('weight must be an integer of at least 0, got -1');
  const reservation = limiter.tryReserve(5);
  expect(() => reservation.charge(undefined)).toThrow(TypeError);
  expect(() => reservation.charge(1.5)).toThrow(RangeError);
  reservation.charge(1);
  expect(limiter.available).toBe(9);
});
