import { Pool } from '@weir/pool';
import { LeaseLostError, RedisError } from '@weir/redis';
import { describe, expect, onTestFinished } from 'vitest';
import { defer, throwing, track } from '../../../test/support/index.js';
import { startRelay } from '../../../test/support/relay.js';
import { aborted, allows, HOUR, range, test, until, useRedis } from './support.js';

const redis = useRedis();
const waiting = (limit, count) =>
  until(async () => expect((await limit.stats()).waiting).toBe(count));

function newPool(options) {
  const pool = new Pool(options);
  onTestFinished(() => pool.close({ mode: 'abort' }));
  return pool;
}

describe.each([
  ["the pool's", (limit) => ({ shared: limit.for('k') })],
  ["a key's", (limit) => ({ perKey: (key) => ({ shared: limit.for(key) }) })],
])('as %s gate', (_, gateOf) => {
  /** A pool on a limit, and another process's view of that limit. */
  function setUp(limits, poolOptions) {
    const limit = redis.limit(limits);
    const pool = newPool({ ...gateOf(limit), ...poolOptions });
    const run = (fn, options) => pool.run(fn, { key: 'k', ...options });
    return { limit, pool, run, other: redis.limit({ ...limits, redis: redis.uri }).for('k') };
  }

  test('two pools together fill the limit, never pass it, and leave nothing', async () => {
    const pools = range(2).map(() => setUp({ concurrency: 3 }));
    const full = defer();
    let [running, peak] = [0, 0];
    async function task() {
      peak = Math.max(peak, ++running);
      if (running === 3) full.resolve();
      await Promise.all([full.promise, redis.db.ping()]);
      running--;
    }
    await Promise.all(range(60).map((index) => pools[index % 2].run(task)));
    expect(peak).toBe(3);
    await redis.noKeys();
  });

  test('waiting tasks hold no worker, and a late one of high priority goes first', async () => {
    const { pool, run, other } = setUp({ concurrency: 1 });
    const held = await other.acquire();
    const order = [];
    const runs = [run(() => order.push('low'))];
    await waiting(other, 1);
    runs.push(run(() => order.push('high'), { priority: 5 }));
    expect(pool.stats()).toMatchObject({ running: 0, queued: 2 });
    expect([pool.stats().heldBy, pool.keyStats('k')?.heldBy]).toContain('shared');
    await held.release();
    await Promise.all(runs);
    expect(order).toEqual(['high', 'low']);
  });

  test.each([
    ['cancelling', (_, controller) => controller.abort()],
    ['clearing', (pool) => pool.clear()],
    ['closing', (pool) => pool.close({ mode: 'abort' })],
  ])('%s takes its tasks out of the line', async (_, leave) => {
    const { pool, run, other } = setUp({ concurrency: 1, rate: { limit: 2, interval: HOUR } });
    const held = await other.acquire();
    const controller = new AbortController();
    const runs = range(3).map(() => track(run(() => {}, { signal: controller.signal })));
    await waiting(other, 3);
    await leave(pool, controller);
    await waiting(other, 0);
    expect(runs.map(({ state }) => state)).toEqual(range(3).fill('rejected'));
    await held.release();
    expect(await allows(other)).toBe(true);
  });

  test('a task that timed out keeps its slot until it really ends', async () => {
    const { run, other } = setUp({ concurrency: 1 });
    const work = defer();
    await expect(run(() => work.promise, { runTimeout: 1 })).rejects.toThrow('1 ms');
    expect(await allows(other)).toBe(false);
    work.resolve();
    await other.acquire();
  });

  test('costs and charges reach Redis, and one that can never fit fails alone', async () => {
    const rate = { requests: { limit: 9, interval: HOUR }, tokens: { limit: 100, interval: HOUR } };
    const { limit, run, other } = setUp({ rate }, { retry: { retries: 5 } });
    const outcomes = await Promise.allSettled([
      run(() => {}),
      run(({ charge }) => charge({ tokens: 10 }), { cost: { tokens: 90 } }),
      run(() => {}, { cost: { tokens: 101 } }),
      run(() => {}, { cost: { token: 1 } }),
      run(() => {}, { cost: { tokens: 80 } }),
      run(() => {}, { cost: { tokens: 0, requests: 2 } }),
    ]);
    const kinds = outcomes.map(({ reason }) => reason?.name);
    expect(kinds).toEqual([undefined, undefined, 'RangeError', 'TypeError', undefined, undefined]);
    await limit.close();
    expect(await allows(other, { requests: 4, tokens: 9 })).toBe(true);
    expect(await allows(other, { requests: 1, tokens: 0 })).toBe(false);
    expect(await allows(other, { requests: 0, tokens: 1 })).toBe(false);
  });

  test('a lost lease aborts the attempt, which is retried', async () => {
    const { limit, run } = setUp({ concurrency: 1 }, { retry: { retries: 1, backoff: () => 0 } });
    let reason;
    const result = await run(async ({ attempt, signal }) => {
      if (attempt > 1) return 'again';
      await redis.db.flushall();
      await limit.for('k').stats();
      await aborted(signal);
      reason = signal.reason;
    });
    expect([result, reason]).toEqual(['again', expect.any(LeaseLostError)]);
  });

  test('a Retry-After pauses every process', async () => {
    const { limit, run, other } = setUp({ concurrency: 9 }, { pauseOnRetryAfter: true });
    const refusal = { status: 429, headers: { 'retry-after': '50' } };
    await expect(run(throwing(refusal))).rejects.toBe(refusal);
    await limit.close();
    expect(await allows(other)).toBe(false);
    expect(await allows(redis.limit({ concurrency: 9 }).for('another'))).toBe(true);
  });

  describe('while Redis is down', () => {
    async function cutOff(whenDown) {
      const relay = await startRelay(redis.port);
      relay.cut('refuse');
      return { relay, ...setUp({ redis: relay.uri, concurrency: 5, whenDown }) };
    }

    test("'wait' keeps the tasks queued", async () => {
      const { relay, limit, pool, run } = await cutOff('wait');
      const runs = range(3).map((index) => run(() => index));
      await until(() => expect(limit.events).toEqual(['down']));
      expect(pool.stats()).toMatchObject({ running: 0, queued: 3 });
      relay.mode = 'pass';
      expect(await Promise.all(runs)).toEqual([0, 1, 2]);
    });

    test("'reject' fails each attempt, which may be retried", async () => {
      const { relay, run } = await cutOff('reject');
      const outcomes = await Promise.allSettled(range(20).map(() => run(() => {})));
      expect(outcomes.map(({ reason }) => reason)).toEqual(range(20).fill(expect.any(RedisError)));
      const retried = run(({ attempt }) => attempt, {
        retry: { retries: 1000, backoff: () => 20 },
      });
      relay.mode = 'pass';
      expect(await retried).toBeGreaterThan(1);
    });

    test('a local limit runs them', async () => {
      const { pool, run } = await cutOff({ concurrency: 2 });
      const work = defer();
      const runs = range(5).map(() => run(() => work.promise));
      await until(() => expect(pool.stats()).toMatchObject({ running: 2, queued: 3 }));
      work.resolve();
      await Promise.all(runs);
    });
  });
});

describe.each(['priority', 'fair'])('with more keys than workers, in %s order', (order) => {
  const poolOn = (limit) =>
    newPool({
      maxWorkers: 1,
      order,
      perKey: (key) => (key === 'local' ? {} : { shared: limit.for(key) }),
    });

  test("a key that is at its limit in Redis lets the others' tasks by", async () => {
    const pool = poolOn(redis.limit({ concurrency: 1 }));
    const held = await redis.limit({ concurrency: 1 }).for('busy').acquire();
    const blocked = pool.run(() => 'ran', { key: 'busy' });
    await Promise.all(['free', 'local'].map((key) => pool.run(() => {}, { key })));
    await held.release();
    expect(await blocked).toBe('ran');
  });

  test('all are served, and pay for what ran and no more', async () => {
    const limits = { concurrency: 1, rate: { limit: 4, interval: HOUR } };
    const limit = redis.limit(limits);
    const pool = poolOn(limit);
    await Promise.all(
      range(60).map((index) => pool.run(() => redis.db.ping(), { key: `${index % 20}` })),
    );
    await limit.close();
    const other = redis.limit(limits);
    for (const key of range(20).map(String)) {
      expect([await allows(other.for(key), 2), await allows(other.for(key))]).toEqual([
        false,
        true,
      ]);
    }
  });
});
