import { Pool } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { expect, test } from 'vitest';
import { advance, noop, range, setUp, track, useFakeTime } from './helpers.js';

useFakeTime();

/** A limiter with nothing left. It closes if it is asked without end, so that a spin fails its test. */
function spent(interval) {
  const limiter = new RateLimiter({ limit: 1, interval });
  const reserve = limiter.reserve.bind(limiter);
  let requests = 0;
  limiter.reserve = (options) => {
    if (++requests > 100) limiter.close();
    return reserve(options);
  };
  limiter.tryAcquire();
  return limiter;
}

test('keys that share a limiter neither spin nor stall when its grant finds the pool full', async () => {
  const rateLimit = spent(100);
  const { run, finish, started } = setUp({ perKey: () => ({ rateLimit }) });
  run('busy');
  const waiting = ['a', 'b'].map((key) => run(key, { key }));
  await advance(500);
  expect(waiting.map(({ state }) => state)).toEqual(['pending', 'pending']);
  await finish('busy');
  await finish('a');
  await advance(100);
  expect(started).toEqual(['busy', 'a', 'b']);
});

test.each([
  [2, 1000],
  [5, 130],
])('%i pools that share two limiters each get their turn (%i ms)', async (pools, interval) => {
  const rateLimit = { requests: spent(100), tokens: spent(interval) };
  const results = range(pools).map(() => track(new Pool({ rateLimit }).run(noop)));
  await advance(pools * (interval + 5));
  expect(results.map(({ state }) => state)).toEqual(range(pools).map(() => 'fulfilled'));
});
