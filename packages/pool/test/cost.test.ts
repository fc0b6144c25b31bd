import { mapSettled, Pool } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { describe, expect, test } from 'vitest';
import { advance, boom, flush, noop, setUp, track, useFakeTime } from './helpers.js';

useFakeTime();

const limiter = (limit, options) => new RateLimiter({ limit, interval: 1000, ...options });

function quotas(options) {
  const rateLimit = { requests: limiter(3), tokens: limiter(100) };
  return { ...rateLimit, ...setUp({ maxWorkers: 9, rateLimit, ...options }) };
}

describe('cost', () => {
  test('a task that waits for one limiter takes nothing from another, and no worker', async () => {
    const { pool, run, started, requests } = quotas({ runTimeout: 500 });
    run('a', { cost: { tokens: 80 }, runTimeout: Infinity });
    const waiting = run('b', { cost: { tokens: 30 } });
    await advance(999);
    expect([started, requests.available]).toEqual([['a'], 2]);
    expect(pool.stats()).toMatchObject({ workers: 1, heldBy: 'rate' });
    await advance(400);
    expect([started, waiting.state]).toEqual([['a', 'b'], 'pending']);
  });

  test('a grant that another limiter will not match is refunded', async () => {
    const { run, started, requests, tokens } = quotas();
    requests.tryAcquire(3);
    run('a', { cost: { tokens: 50 } });
    await advance(500);
    tokens.tryAcquire(100);
    await advance(600);
    expect([started, requests.available]).toEqual([[], 3]);
    await advance(400);
    expect([started, requests.available, tokens.available]).toEqual([['a'], 2, 50]);
  });

  test('cheaper tasks do not overtake a costly head, until one outranks it', async () => {
    const { add, started } = quotas();
    add('a', { cost: { tokens: 60 } });
    add('costly', { cost: { tokens: 90 } });
    const cheap = add('cheap');
    await flush();
    expect(started).toEqual(['a']);
    cheap.priority = 1;
    await flush();
    expect(started).toEqual(['a', 'cheap']);
  });

  test('charge hands back what was not used, and a debt delays the next', async () => {
    const { run, started, contexts } = quotas();
    run('a', { cost: { tokens: 100 } });
    run('b', { cost: { tokens: 50 } });
    contexts.a.charge({ tokens: 10 });
    await flush();
    contexts.b.charge({ tokens: 95 });
    run('c');
    await advance(999);
    expect(started).toEqual(['a', 'b']);
    await advance(1);
    expect(started).toEqual(['a', 'b', 'c']);
  });

  test('a cost of 0 passes a spent limiter, and each retry pays again', async () => {
    const rateLimit = limiter(10);
    const { run, started, fail } = setUp({ rateLimit, maxWorkers: 2 });
    run('a', { cost: 5, retry: { backoff: 1 } });
    await fail('a');
    await advance(1);
    run('free', { cost: 0 });
    expect([started, rateLimit.available]).toEqual([['a', 'a', 'free'], 0]);
  });

  test('a spread limiter takes a weight above what it offers at once', async () => {
    const { run, started } = setUp({ rateLimit: limiter(10, { spread: true }), maxWorkers: 2 });
    run('a', { cost: 5 });
    run('b', { cost: 5 });
    await advance(499);
    expect(started).toEqual(['a']);
    await advance(1);
    expect(started).toEqual(['a', 'b']);
  });

  test('a cost that can never fit fails that task alone, with no retry', async () => {
    const { pool, run, started } = quotas({ retry: 3 });
    const heavy = run('heavy', { cost: { tokens: 101 } });
    run('light');
    await flush();
    expect(heavy.error).toEqual(
      new RangeError("cost.tokens must be at most the rate limit's 100, got 101"),
    );
    expect([started, pool.stats().retries]).toEqual([['light'], 0]);
  });

  test.each([
    [
      { token: 1 },
      TypeError,
      'cost names "token", which is no rate limit. The rate limits are "requests", "tokens"',
    ],
    [5, TypeError, 'cost must name its rate limit'],
    [{ tokens: 1.5 }, RangeError, 'cost.tokens must be an integer of at least 0, got 1.5'],
    ['5', TypeError, 'cost must be a number, or an object'],
  ])('a cost of %j is refused at the call, and by charge', async (cost, Kind, message) => {
    const { pool, run, contexts } = quotas();
    run('a');
    pool.pause();
    await expect(pool.run(noop, { cost })).rejects.toThrow(message);
    expect(() => pool.trySubmit(noop, { cost })).toThrow(Kind);
    expect(() => contexts.a.charge(cost)).toThrow(message);
  });

  test('a cost that can never fit is refused at the call, and drops no other task', async () => {
    const { run } = quotas({ paused: true, queueSize: 1, whenFull: 'drop-oldest' });
    const calls = [run('light'), run('heavy', { cost: { tokens: 101 } })];
    await flush();
    expect([calls[0].state, calls[1].error]).toEqual(['pending', expect.any(RangeError)]);
  });

  test('a cost that no longer fits a lowered limit fails when its turn comes', async () => {
    const { pool, run, tokens } = quotas({ paused: true });
    const heavy = run('heavy', { cost: { tokens: 100 } });
    tokens.limit = 50;
    pool.resume();
    await flush();
    expect(heavy.error).toBeInstanceOf(RangeError);
  });

  test('one limiter under two names is refused', () => {
    const both = limiter(10);
    expect(() => new Pool({ rateLimit: { input: both, output: both } })).toThrow('twice');
  });

  test("a limiter of the user's own serves a cost of 1, and says that it cannot weigh", async () => {
    const pool = new Pool({ rateLimit: { available: 9, tryAcquire: () => true, acquire: noop } });
    expect(await pool.run(() => 'ran', { cost: 1 })).toBe('ran');
    await expect(pool.run(noop, { cost: 2 })).rejects.toThrow('needs a RateLimiter');
  });

  test('a record with something else in it names that entry', () => {
    const rateLimit = { requests: limiter(1), tokens: 500 };
    expect(() => new Pool({ rateLimit })).toThrow(
      'rateLimit.tokens must be a RateLimiter, got 500',
    );
  });
});

describe('each', () => {
  test("gives an item its cost, and what it throws is that item's failure", async () => {
    const rateLimit = limiter(100);
    const each = (cost, index) => {
      if (index === 1) throw boom;
      return index === 3 ? { cots: 1 } : { cost };
    };
    const results = await mapSettled([10, 20, 30, 40], (n) => n, {
      pool: new Pool({ rateLimit }),
      each,
    });
    expect(results.map(({ value, reason }) => value ?? reason.message)).toEqual([
      10,
      'boom',
      30,
      'Unknown each option "cots". Did you mean "cost"?',
    ]);
    expect(rateLimit.available).toBe(60);
  });

  test('items that wait for one key do not keep those of another in the source', async () => {
    const { pool, work, started } = setUp({ maxWorkers: 2, maxPerKey: 1 });
    const items = ['a1', 'a2', 'a3', 'a4', 'b1', 'c1', 'c2'];
    track(mapSettled(items, work, { pool, concurrency: 10, each: (item) => ({ key: item[0] }) }));
    await flush();
    expect([started, pool.stats().queued]).toEqual([['a1', 'b1'], 3]);
  });
});

describe('pauseOnRetryAfter', () => {
  const refusal = (seconds) => ({ status: 429, headers: { 'retry-after': String(seconds) } });

  test('starts nothing until the hint has passed, but at most maxRetryAfter', async () => {
    const { pool, run, started, fail } = setUp({ pauseOnRetryAfter: true });
    run('a');
    run('b', { retry: { maxRetryAfter: 500 } });
    run('c');
    await fail('a', refusal(2));
    await advance(1999);
    expect([started, pool.stats().heldBy, pool.state]).toEqual([['a'], 'paused', 'running']);
    await advance(1);
    await fail('b', refusal(60));
    await advance(500);
    expect(started).toEqual(['a', 'b', 'c']);
  });

  test('with perKey, pauses that key alone', async () => {
    const { pool, run, started, fail } = setUp({ pauseOnRetryAfter: true, perKey: noop });
    for (const name of ['a1', 'a2', 'b1']) run(name, { key: name[0] });
    await fail('a1', refusal(2));
    expect([started, pool.keyStats('a').heldBy]).toEqual([['a1', 'b1'], 'paused']);
    await fail('b1');
    await advance(2000);
    expect(started).toEqual(['a1', 'b1', 'a2']);
  });
});
