import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { CircuitOpenError, Pool, QueueFullError } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { describe, expect, test, vi } from 'vitest';
import {
  advance,
  boom,
  collect,
  flush,
  noop,
  range,
  setUp,
  throwing,
  useFakeTime,
} from './helpers.js';

useFakeTime();

const limiter = (interval = 1000) => new RateLimiter({ limit: 1, interval });
const breaker = (cooldown = 1000) => new CircuitBreaker({ trip: consecutive(1), cooldown });

/** A task's key is the first letter of its name. */
function keyed(perKey, options) {
  const fixture = setUp({ maxWorkers: 9, perKey, ...options });
  const withKey = (call) => (name, rest) => call(name, { key: name[0], ...rest });
  return {
    ...fixture,
    run: withKey(fixture.run),
    submit: withKey(fixture.submit),
    add: withKey(fixture.add),
  };
}

describe('gates', () => {
  test.each([
    ['key', () => ({ maxWorkers: 1 })],
    ['rate', () => ({ rateLimit: limiter() })],
    ['key', () => ({ scaling: () => ({ initial: 1 }) })],
    ['rate', () => ({ scaling: () => ({ initial: 5, pace: 1 }) })],
  ])('a key that is held by %s takes no worker, and delays no other', async (heldBy, perKey) => {
    const { pool, run, started, finish } = keyed(perKey, { maxWorkers: 2 });
    ['a1', 'a2', 'a3'].forEach((name) => run(name));
    expect(pool.stats()).toMatchObject({ workers: 1, keys: 1, heldBy: 'key' });
    run('b1');
    expect(started).toEqual(['a1', 'b1']);
    expect(pool.keyStats('a')).toMatchObject({ running: 1, queued: 2, retrying: 0, heldBy });
    expect([pool.keyStats('b').heldBy, pool.keyStats('c')]).toEqual([undefined, undefined]);
    await finish('a1');
    await advance(1000);
    expect(started).toEqual(['a1', 'b1', 'a2']);
  });

  test.each(['hold', 'reject'])("a key's open breaker (%s) is its own", async (whenOpen) => {
    const { run, started, fail } = keyed(() => ({ breaker: breaker(), whenOpen }));
    run('a1');
    await fail('a1');
    const second = run('a2');
    run('b1');
    await advance(1000);
    if (whenOpen === 'reject') expect(second.error).toBeInstanceOf(CircuitOpenError);
    expect(started).toEqual(whenOpen === 'hold' ? ['a1', 'b1', 'a2'] : ['a1', 'b1']);
  });

  test("a key's grant that finds the pool full is not spent", async () => {
    const rateLimit = limiter();
    const { run, started, finish } = keyed((key) => (key === 'a' ? { rateLimit } : undefined), {
      maxWorkers: 1,
    });
    ['a1', 'a2', 'b1'].forEach((name) => run(name));
    await finish('a1');
    await advance(1500);
    expect([started, rateLimit.available]).toEqual([['a1', 'b1'], 1]);
    await finish('b1');
    expect([started.at(-1), rateLimit.available]).toEqual(['a2', 0]);
  });

  test("a key's policy is heard of with its key, and stays within the pool's size", async () => {
    const scaling = () => ({ initial: 1, reason: 'testing', onSample: () => 100 });
    const { pool, run, finish } = keyed(() => ({ scaling }));
    const events = collect(pool, 'scale');
    run('a1');
    await finish('a1');
    expect(events.at(-1)).toEqual({ workers: 1, limit: 9, reason: 'testing', key: 'a' });
    pool.maxWorkers = 4;
    expect(pool.keyStats('a').limit).toBe(4);
  });

  test('perKey is called once for a key, and never for a task with none', async () => {
    const perKey = vi.fn();
    const pool = new Pool({ perKey });
    for (const key of ['a', undefined, 'a', null]) await pool.run(noop, { key });
    expect([perKey.mock.calls, pool.keys()]).toEqual([
      [['a'], [null]],
      ['a', null],
    ]);
  });

  test.each([
    [throwing(boom), 'boom'],
    [() => ({ concurrency: 2 }), 'Unknown perKey option "concurrency". Did you mean "maxWorkers"?'],
    [() => ({ maxWorkers: 0 }), 'maxWorkers must be an integer of at least 1'],
    [() => ({ breaker: breaker() }), 'whenOpen must be one of'],
    [async () => ({}), 'perKey must not return a promise'],
  ])('a bad perKey rejects that task alone (%#)', async (perKey, message) => {
    const pool = new Pool({ perKey });
    await expect(pool.run(noop, { key: 'a' })).rejects.toThrow(message);
    expect(() => pool.trySubmit(noop, { key: 'a' })).toThrow(message);
    expect(await pool.run(() => 'fine')).toBe('fine');
    expect(pool.stats()).toMatchObject({ rejected: 2, keys: 0 });
  });
});

test.each([
  ['limiter', () => ({ rateLimit: limiter() })],
  ['breaker', () => ({ breaker: breaker(), whenOpen: 'hold' })],
])("a key that is given the pool's own %s rejects its task", async (_, make) => {
  const gates = make();
  const pool = new Pool({ ...gates, perKey: () => gates });
  await expect(pool.run(noop, { key: 'a' })).rejects.toThrow('rate limiter or breaker twice');
});

describe("a key's queue", () => {
  const small = () => ({ maxWorkers: 1, queueSize: 1 });

  test('blocks its own submitters, who hold up no others', async () => {
    const { submit, finish } = keyed(small, { queueSize: 3 });
    const calls = ['a1', 'a2', 'a3', 'a4', 'b1', 'b2'].map((name) => submit(name));
    const pending = () => calls.flatMap(({ state }, index) => (state === 'pending' ? index : []));
    await flush();
    expect(pending()).toEqual([2, 3]);
    await finish('a1');
    expect(pending()).toEqual([3]);
  });

  test("has a maxBlocked of its own, and takes none of the pool's", async () => {
    const { submit } = keyed(small, { maxWorkers: 2, queueSize: 3, maxBlocked: 1 });
    const names = ['a1', 'b1', 'a2', 'a3', 'a4', 'b2', 'b3', 'c1', 'd1', 'e1'];
    const calls = names.map((name) => submit(name));
    await flush();
    const named = (state) => names.filter((_, index) => calls[index].state === state);
    expect([named('pending'), named('rejected')]).toEqual([
      ['a3', 'b3', 'd1'],
      ['a4', 'e1'],
    ]);
  });

  test("that has room leaves its submitters to the pool's maxBlocked", async () => {
    const { submit } = keyed(() => ({ queueSize: 9 }), {
      maxWorkers: 1,
      queueSize: 1,
      maxBlocked: 1,
    });
    const calls = ['a1', 'a2', 'b1', 'b2'].map((name) => submit(name));
    await flush();
    expect([calls[2].state, calls[3].error.message]).toEqual([
      'pending',
      'The pool is full (queueSize: 1), and has reached maxBlocked: 1',
    ]);
  });

  test.each([
    ['reject', 'a3'],
    ['drop-oldest', 'a2'],
    ['drop-lowest', 'a3'],
  ])('under %s, the loser is of that key', async (whenFull, loser) => {
    const { run } = keyed(small, { whenFull });
    const calls = ['b1', 'b2', 'a1', 'a2', 'a3'].map((name) => [name, run(name)]);
    await flush();
    const lost = calls.filter(([, { error }]) => error instanceof QueueFullError);
    expect(lost.map(([name]) => name)).toEqual([loser]);
    expect(lost[0][1].error.message).toContain('queue for this key is full (queueSize: 1)');
  });

  test('of size 0 accepts a task when its rate allows a start', async () => {
    const { pool, run, started } = keyed(() => ({ queueSize: 0, rateLimit: limiter() }));
    ['a1', 'a2'].forEach((name) => run(name));
    await advance(999);
    expect([started, pool.stats().blocked]).toEqual([['a1'], 1]);
    await advance(1);
    expect(started).toEqual(['a1', 'a2']);
  });
});

describe('forgetting', () => {
  test('a key goes keyIdleTimeout after its last task, and leaves no timer', async () => {
    const { pool, run, finish } = keyed(noop, { keyIdleTimeout: 100, idleTimeout: Infinity });
    for (const name of ['a1', 'a2']) {
      run(name);
      await finish(name);
      await advance(99);
      expect(pool.keys()).toEqual(['a']);
    }
    await advance(1);
    expect([pool.keys(), vi.getTimerCount()]).toEqual([[], 0]);
  });

  test.each([
    ['a window that counts a start', () => ({ rateLimit: limiter(5000) }), boom],
    ['an open breaker', () => ({ breaker: breaker(5000), whenOpen: 'hold' }), boom],
    ['a pause', noop, { status: 429, headers: { 'retry-after': '5' } }],
  ])('%s keeps its key', async (_, perKey, error) => {
    const { pool, run, fail } = keyed(perKey, { keyIdleTimeout: 0, pauseOnRetryAfter: true });
    run('a1');
    await fail('a1', error);
    await advance(4999);
    expect(pool.keys()).toEqual(['a']);
    await advance(1001);
    expect(pool.keys()).toEqual([]);
  });

  test('a limiter that many keys share keeps only one of them', async () => {
    const rateLimit = new RateLimiter({ limit: 100, interval: 60_000 });
    const pool = new Pool({ perKey: () => ({ rateLimit }), keyIdleTimeout: 10 });
    await Promise.all(range(50).map((key) => pool.run(noop, { key })));
    await advance(10);
    expect(pool.stats().keys).toBe(1);
  });

  test('without perKey, a key goes with its last task', async () => {
    const { pool, run, finish } = keyed(undefined, { maxPerKey: 2 });
    run('a1');
    expect(pool.keyStats('a')).toMatchObject({ limit: 2, running: 1 });
    await finish('a1');
    expect(pool.keys()).toEqual([]);
  });
});

describe('keepOrder', () => {
  const ordered = (options) => keyed(undefined, { keepOrder: true, ...options });

  test('neither priority nor delay changes the order within a key', async () => {
    const { pool, run, started, finish } = ordered();
    run('a1', { delay: 100 });
    run('a2');
    run('a3', { priority: 9 });
    run('b1');
    expect([started, pool.stats().heldBy]).toEqual([['b1'], 'key']);
    await advance(100);
    await finish('a1');
    expect(started).toEqual(['b1', 'a1', 'a2']);
  });

  test('a task keeps its key but no worker while it waits to retry', async () => {
    const { run, started, fail, finish } = ordered({
      maxWorkers: 1,
      retry: { retries: 1, backoff: 10 },
    });
    ['a1', 'a2', 'b1'].forEach((name) => run(name));
    await fail('a1');
    await finish('b1');
    await advance(10);
    await fail('a1');
    expect(started).toEqual(['a1', 'b1', 'a1', 'a2']);
  });

  test('the next waits for a cancelled task to end, and not for one that never started', async () => {
    const { add, started, finish } = ordered();
    const [first, second] = ['a1', 'a2', 'a3'].map((name) => add(name));
    first.cancel();
    second.cancel();
    expect(started).toEqual(['a1']);
    await finish('a1');
    expect(started).toEqual(['a1', 'a3']);
  });

  test('a blocked task keeps its turn when later ones fill the queue', async () => {
    const { run, started, finish } = ordered({ maxWorkers: 1, queueSize: 1 });
    ['b1', 'b2', 'a1'].forEach((name) => run(name));
    run('a2', { priority: 1 });
    for (const name of ['b1', 'b2', 'a1']) await finish(name);
    expect(started).toEqual(['b1', 'b2', 'a1', 'a2']);
  });
});
