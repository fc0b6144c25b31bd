import { CircuitBreaker } from '@weir/circuit-breaker';
import { CircuitOpenError } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { expect, test } from 'vitest';
import { advance, flush, never, noop, setUp, sleep, useFakeTime } from './helpers.js';

useFakeTime();

/** A shared limit that always has room, a round trip away. */
const distantLimit = {
  acquire: () =>
    sleep(5).then(() => ({ signal: new AbortController().signal, charge: noop, release: noop })),
  pauseFor: async () => {},
};

test.each([
  ['the pool', { shared: distantLimit }],
  ['a key', { perKey: () => ({ shared: distantLimit }) }],
])("a custom limiter's grant is kept while the shared limit of %s is asked", async (_, options) => {
  const limiter = new RateLimiter({ limit: 1, interval: 100 });
  const rateLimit = {
    get available() {
      return limiter.available;
    },
    tryAcquire: () => limiter.tryAcquire(),
    acquire: (options) => limiter.acquire(options),
  };
  const { run, started } = setUp({ maxWorkers: 2, rateLimit, ...options });
  run('a', { key: 1 });
  run('b', { key: 2 });
  await advance(120);
  expect(started).toEqual(['a', 'b']);
});

test("a key's permit is used, though a costlier task has come to wait for the rate meanwhile", async () => {
  const rateLimit = new RateLimiter({ limit: 3, interval: 1000 });
  const { run, started } = setUp({
    maxWorkers: 3,
    rateLimit,
    perKey: () => ({ shared: distantLimit }),
  });
  run('first');
  run('keyed', { key: 1 });
  run('costly', { cost: 3 });
  await advance(5);
  expect(started).toEqual(['first', 'keyed']);
});

test("a key's limiter that declines in spite of what is available holds up no other task", () => {
  const rateLimit = { available: 1, tryAcquire: () => false, acquire: never };
  const { run, started } = setUp({ perKey: () => ({ rateLimit }) });
  run('a', { key: 1 });
  run('b');
  expect(started).toEqual(['b']);
});

test.each([
  ['a pool with no queue', (gates) => ({ ...gates, queueSize: 0 })],
  ['a key', (gates) => ({ perKey: () => gates })],
])('the open breaker of %s refuses without waiting for the rate', async (_, optionsFor) => {
  const breaker = new CircuitBreaker();
  const rateLimit = new RateLimiter({ limit: 1, interval: 100 });
  breaker.isolate();
  rateLimit.tryAcquire();
  const result = setUp(optionsFor({ breaker, whenOpen: 'reject', rateLimit })).run('a', { key: 1 });
  await flush();
  expect(result.error).toBeInstanceOf(CircuitOpenError);
});

test('keys that wait for shared limits exceed queueSize by no more than the free workers', async () => {
  const perKey = () => ({ shared: { ...distantLimit, acquire: never } });
  const { pool, run } = setUp({ maxWorkers: 2, queueSize: 3, whenFull: 'reject', perKey });
  for (let key = 0; key < 20; key++) {
    run(key, { key });
    await advance(20);
  }
  expect(pool.stats()).toMatchObject({ queued: 5, rejected: 15 });
});
