import { expect, test, vi } from 'vitest';
import { advance, useFakeTime } from '../../../test/support/index.js';
import { perSecond } from './helpers.js';

useFakeTime();

const spread = (limit) => perSecond(limit, { spread: true });

test('starts are evenly spaced, and idle time earns no burst', async () => {
  const { limiter, starts, queue } = spread(4);
  queue(3);
  await advance(5000);
  expect(limiter.available).toBe(1);
  queue(2);
  await advance(250);
  expect(starts).toEqual([0, 250, 500, 5000, 5250]);
});

test('a start is followed by a gap in proportion to its weight', async () => {
  const { starts, queue } = spread(10);
  queue(1, { weight: 3 });
  queue(2);
  await advance(1000);
  expect(starts).toEqual([0, 300, 400]);
});

test('gaps that are not whole milliseconds still add up to the interval', async () => {
  const { starts, queue } = spread(300);
  queue(301);
  await advance(1000);
  expect(starts).toEqual(Array.from({ length: 301 }, (_, i) => Math.ceil((i * 10) / 3)));
});

test('a rate above one start a millisecond is reached, by a line or by one caller', async () => {
  const line = spread(10_000);
  line.queue(1001);
  const serial = spread(10_000);
  void (async () => {
    for (let i = 0; i < 1001; i++) await serial.queue(1);
  })();
  await advance(100);
  const even = Array.from({ length: 1001 }, (_, i) => Math.ceil(i / 10));
  expect(line.starts).toEqual(even);
  expect(serial.starts).toEqual(even);
});

test('`available` counts the starts that a coarse timer has left due', async () => {
  const { limiter, queue } = spread(10_000);
  queue(2);
  await advance(1);
  expect(limiter.available).toBe(9);
  expect(Array.from({ length: 20 }, () => limiter.tryAcquire()).filter(Boolean)).toHaveLength(9);
});

test('a stalled event loop is not followed by a burst', async () => {
  const { starts, queue } = spread(10);
  queue(4);
  const clock = performance.now.bind(performance);
  vi.spyOn(performance, 'now').mockImplementation(() => clock() + 500);
  await advance(300);
  expect(starts).toEqual([0, 600, 696, 796]);
});

test('a pause is not followed by a burst', async () => {
  const { limiter, starts, queue } = spread(10);
  queue(3);
  limiter.pauseFor(750);
  await advance(1000);
  expect(starts).toEqual([0, 750, 850]);
});

test('a new limit changes the gap under way', async () => {
  const { limiter, starts, queue } = spread(1);
  queue(4);
  await advance(50);
  limiter.limit = 10;
  await advance(50);
  limiter.limit = Infinity;
  expect(starts).toEqual([0, 100, 100, 100]);
});
