import { CircuitBreaker } from '@weir/circuit-breaker';
import { CircuitOpenError } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { expect, test } from 'vitest';
import { advance, defer, flush, never, noop, setUp, sleep, useFakeTime } from './helpers.js';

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

test("a blocked task that its key's breaker will refuse outlasts a shut gate of the pool", async () => {
  const breaker = new CircuitBreaker();
  const rateLimit = new RateLimiter({ limit: 1, interval: 100 });
  const { run } = setUp({
    rateLimit,
    perKey: () => ({ queueSize: 0, breaker, whenOpen: 'reject' }),
  });
  breaker.isolate();
  rateLimit.tryAcquire();
  const blocked = run('a', { key: 1 });
  await advance(100);
  expect(blocked.error).toBeInstanceOf(CircuitOpenError);
});

test('a key that runs out of rate while it asks its shared limit keeps no worker free', () => {
  const rateLimit = new RateLimiter({ limit: 1, interval: 100 });
  const { run, started } = setUp({ perKey: () => ({ rateLimit, shared: distantLimit }) });
  run('asking', { key: 1 });
  rateLimit.tryAcquire();
  run('behind it', { key: 1 });
  run('no key');
  expect(started).toEqual(['no key']);
});

test.each([0, 1, 2, 3, 4, 5])(
  'a create that gives up fails no task if a worker is freed %d microtasks later',
  async (microtasks) => {
    const second = defer();
    const creates = [() => 'first', () => second.promise];
    const worker = { create: () => (creates.shift() ?? never)() };
    const { pool, run, finish } = setUp({ maxWorkers: 2, timeSlice: 0, worker });
    pool.on('error', noop);
    run('a');
    const waiting = run('b');
    await advance(1);
    // This uses up the turn's time slice, so the freed worker stays idle for a moment.
    run('c');
    second.reject(Object.assign(new Error('No more'), { retryable: false }));
    for (let left = microtasks; left > 0; left--) await undefined;
    await finish('a');
    await advance(1);
    expect(waiting.error).toBeUndefined();
  },
);
