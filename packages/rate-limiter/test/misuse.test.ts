import { RateLimiter } from '@weir/rate-limiter';
import { expect, test } from 'vitest';
import { perSecond } from './helpers.js';

test.each([
  [{ limit: 0 }, RangeError, /^limit must be an integer of at least 1, or Infinity, got 0$/],
  [{ limit: 0.5 }, RangeError, /^limit must be/],
  [{ limit: undefined }, TypeError, /^limit must be/],
  [{ interval: 0 }, RangeError, /^interval must be a number of milliseconds above 0, got 0$/],
  [{ interval: NaN }, RangeError, /^interval must be/],
  [{ interval: 'second' }, TypeError, /^interval must be .* got "second"$/],
  [{ spread: null }, TypeError, /^spread must be true or false/],
  [{ burst: 0 }, RangeError, /^burst must be an integer of at least 1, got 0$/],
  [{ burst: Infinity }, RangeError, /^burst must be/],
  [{ burst: 5, spread: true }, TypeError, /^burst and spread cannot be used together$/],
  [{ intervalCap: 5 }, TypeError, /Did you mean "limit"/],
])('the constructor refuses %o', (options, kind, message) => {
  expect(() => perSecond(1, options)).toThrow(kind);
  expect(() => perSecond(1, options)).toThrow(message);
});

test('the options are required', () => {
  expect(() => new RateLimiter()).toThrow('RateLimiter options must be an object');
});

test.each([0, -1, 1.5, NaN, 3, null])('a weight of %s is refused', async (weight) => {
  const { limiter } = perSecond(2);
  await expect(limiter.acquire({ weight })).rejects.toThrow(/^weight must be/);
  expect(() => limiter.tryAcquire(weight)).toThrow(/^weight must be/);
  expect(limiter.available).toBe(2);
});

test('a refused call changes nothing', async () => {
  const { limiter } = perSecond(2);
  await expect(limiter.run('task')).rejects.toThrow('fn must be a function');
  await expect(limiter.acquire({ timeout: NaN })).rejects.toThrow(RangeError);
  expect(() => limiter.pauseFor(NaN)).toThrow(RangeError);
  expect(() => (limiter.limit = 0)).toThrow(RangeError);
  expect(limiter.available).toBe(2);
});

test('a misspelt option of a call is refused, and an unrelated one passes', async () => {
  const { limiter, starts } = perSecond(100);
  const run = limiter.run(() => starts.push('ran'), { cost: 90 });
  await expect(run).rejects.toThrow('Did you mean "weight"?');
  await expect(limiter.acquire({ timeOut: 5 })).rejects.toThrow('Did you mean "timeout"?');
  await expect(limiter.reserve({ wieght: 5 })).rejects.toThrow('Did you mean "weight"?');
  expect([starts, limiter.available]).toEqual([[], 100]);
  await limiter.acquire({ method: 'GET' });
  expect(limiter.available).toBe(99);
});
