import { expect, test, vi } from 'vitest';
import { useFakeTime } from '../../../test/support/index.js';
import { perSecond } from './helpers.js';

useFakeTime();

test('a bucket starts full, then refills evenly', () => {
  const { limiter, starts, queue } = perSecond(10, { burst: 3 });
  expect([limiter.burst, limiter.available]).toEqual([3, 3]);
  queue(6);
  vi.advanceTimersByTime(1000);
  expect(starts).toEqual([0, 0, 0, 100, 200, 300]);
  expect(limiter.available).toBe(3);
});

test('fractions of a token add up without drift', () => {
  const { starts, queue } = perSecond(3, { burst: 2 });
  queue(302);
  vi.advanceTimersByTime(100_000);
  expect(starts.slice(0, 5)).toEqual([0, 0, 334, 667, 1000]);
  expect(starts[301]).toBe(100_000);
});

test('a weight may be up to the burst, whatever the limit', async () => {
  const { limiter, starts, queue } = perSecond(10, { burst: 20 });
  await expect(limiter.acquire({ weight: 21 })).rejects.toThrow(
    new RangeError('weight must be at most the burst of 20, got 21'),
  );
  queue(2, { weight: 20 });
  vi.advanceTimersByTime(1000);
  limiter.limit = 5;
  vi.advanceTimersByTime(5000);
  expect(starts).toEqual([0, 3000]);
});

test('an infinite limit never waits, and an infinite interval never refills', () => {
  const unlimited = perSecond(Infinity, { burst: 1 });
  const once = perSecond(1, { burst: 2, interval: Infinity });
  unlimited.queue(3);
  once.queue(3);
  vi.advanceTimersByTime(1e6);
  expect([unlimited.starts.length, once.starts.length]).toEqual([3, 2]);
});
