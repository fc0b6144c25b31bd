import { AsyncLocalStorage } from 'node:async_hooks';
import { expect } from 'vitest';
import { abortListeners, runScript, throwing, track } from '../../../test/support/index.js';
import { ClosedError, SharedLimit, TimeoutError } from '@weir/redis';
import { allows, HOUR, range, test, useRedis } from './support.js';

const redis = useRedis();
const lock = (options) => redis.limit({ concurrency: 1, ...options });

test('waiters are served in order across processes, by message, with rising fences', async () => {
  const limits = [lock(), lock(), lock()];
  const first = await limits[0].acquire();
  const order = [];
  const fences = [first.fence];
  const runs = [];
  for (const [place, at] of [1, 1, 2, 0, 2, 1].entries()) {
    runs.push(limits[at].run(({ fence }) => order.push(place) + fences.push(fence)));
    expect(await limits[at].stats()).toEqual({ running: 1, waiting: place + 1 });
  }
  await first.release();
  await Promise.all(runs);
  expect(order).toEqual(range(6));
  await redis.noKeys();
  fences.push(await limits[0].run(({ fence }) => fence));
  expect([...new Set(fences)].sort((a, b) => a - b)).toEqual(fences);
});

test("run gives fn's result or error, in the caller's context, and frees the slot", async () => {
  const limit = lock();
  const store = new AsyncLocalStorage();
  const runs = ['a', 'b'].map((name) => store.run(name, () => limit.run(() => store.getStore())));
  expect(await Promise.all(runs)).toEqual(['a', 'b']);
  await expect(limit.run(throwing(undefined))).rejects.toBeUndefined();
  expect(await limit.stats()).toEqual({ running: 0, waiting: 0 });
});

test('releasing twice frees one slot, and so does disposing', async () => {
  const limit = lock({ concurrency: 2 });
  const [first, second] = await Promise.all([limit.acquire(), limit.acquire()]);
  await Promise.all([first.release(), first.release()]);
  expect((await limit.stats()).running).toBe(1);
  await second[Symbol.asyncDispose]();
  expect(await redis.keys()).toEqual([]);
});

test('a waiter that aborts or times out leaves the line', async () => {
  const [holder, limit] = [lock(), lock()];
  await holder.acquire();
  const controller = new AbortController();
  const waiting = limit.acquire({ signal: controller.signal });
  expect((await limit.stats()).waiting).toBe(1);
  controller.abort('gone');
  await expect(waiting).rejects.toBe('gone');
  await expect(limit.acquire({ signal: controller.signal })).rejects.toBe('gone');
  await expect(limit.acquire({ timeout: 5 })).rejects.toThrow(TimeoutError);
  await expect(limit.acquire({ timeout: 0 })).rejects.toThrow('after 0 ms');
  expect(await limit.stats()).toEqual({ running: 1, waiting: 0 });
  expect(abortListeners(controller.signal)).toBe(0);
});

test('processes that disagree each keep to their own concurrency over the shared count', async () => {
  const [small, large] = [lock(), lock({ concurrency: 3 })];
  const permit = await large.acquire();
  expect([await allows(large), await allows(small)]).toEqual([true, false]);
  const waiting = small.acquire();
  await small.stats();
  // The call that serves it is made by the process with the larger number.
  expect(await large.stats()).toEqual({ running: 1, waiting: 1 });
  await permit.release();
  await waiting;
});

test('what falls in one turn shares a round trip', async () => {
  const limit = lock({ concurrency: 100 });
  const before = await redis.scriptCalls();
  const permits = await Promise.all(range(100).map(() => limit.acquire()));
  const next = range(100).map(() => limit.acquire());
  await Promise.all(permits.map((permit) => permit.release()));
  await Promise.all(next);
  expect((await redis.scriptCalls()) - before).toBe(2);
});

test('more waiters than a process may place in Redis are all served, in order', async () => {
  const limit = lock({ concurrency: 300 });
  const order = [];
  const runs = range(2500).map((index) => limit.run(() => order.push(index)));
  expect(await limit.stats()).toEqual({ running: 300, waiting: 700 });
  await Promise.all(runs);
  expect(order).toEqual(range(2500));
});

test('a pause holds every process, is never shortened, and ends by itself', async () => {
  const [one, other] = [lock(), lock()];
  const { fence } = await one.run((grant) => grant);
  await one.pauseFor(100);
  await other.pauseFor(1);
  expect((await other.run((grant) => grant.fence)) - fence).toBeGreaterThanOrEqual(50_000);
  await one.pauseFor(HOUR);
  await one.close();
  expect([await allows(other), await allows(other.for('key'))]).toEqual([false, true]);
});

test('keys are counted apart, whatever their text, and shared between processes', async () => {
  const [limit, other] = [lock(), lock()];
  const keys = ['', 'a', 'a:b', 'a%003ab', '}', '{a}', 'a b\n', '\ud83d', '\ud83e', '😀'];
  const views = (root) => [root, root.for('a').for('b'), ...keys.map((key) => root.for(key))];
  const permits = await Promise.all(views(limit).map((each) => each.acquire({ timeout: 0 })));
  expect(await Promise.all(views(other).map((each) => allows(each)))).not.toContain(true);
  expect(await allows(lock({ name: 'api:a' }))).toBe(true);
  await Promise.all(permits.map((permit) => permit.release()));
  await redis.noKeys();
});

test('close rejects waiters and later calls, and leaves held permits valid', async () => {
  const limit = lock();
  const key = limit.for('key');
  const permits = await Promise.all([limit.acquire(), key.acquire()]);
  const waiters = [track(limit.acquire()), track(key.acquire())];
  await limit.stats();
  await Promise.all([limit.close(), limit.close()]);
  expect(waiters.map(({ error }) => error)).toEqual([
    expect.any(ClosedError),
    expect.any(ClosedError),
  ]);
  for (const call of [() => key.acquire(), () => limit.stats(), () => limit.pauseFor(1)]) {
    await expect(call()).rejects.toThrow(ClosedError);
  }
  expect(await lock().stats()).toEqual({ running: 1, waiting: 0 });
  expect(permits.map(({ signal }) => signal.aborted)).toEqual([false, false]);
  await Promise.all(permits.map((permit) => permit.release()));
  expect(await redis.keys()).toEqual([]);
});

test('closing a key touches only the callers that came through it', async () => {
  const limit = lock();
  const [closed, open] = [limit.for('key'), limit.for('key')];
  const permit = await open.acquire();
  const [rejected, served] = [track(closed.acquire()), open.acquire()];
  await closed.close();
  expect(rejected.error).toBeInstanceOf(ClosedError);
  await permit.release();
  await served;
});

test('the stored format is version 1, and every key expires', async () => {
  const limit = lock({ name: 'a:pi', rate: { tokens: { limit: 9, interval: HOUR } } }).for('k');
  const { fence } = await limit.acquire({ cost: { tokens: 4 } });
  track(limit.acquire());
  await redis.listening(1, 'a%003api:k');
  const key = (part) => `weir:v1:limit:{a%003api:k}:${part}`;
  expect(await redis.keys()).toEqual(
    ['held', 'leases', 'line', 'sessions', 'spent', 'state'].map(key),
  );
  for (const each of await redis.keys()) expect(await redis.db.pttl(each)).toBeGreaterThan(0);
  const [session] = await redis.db.zrange(key('leases'), 0, -1);
  const read = (part) =>
    redis.db.zrange(key(part), 0, -1, 'WITHSCORES').then((all) => all.flat().map(String));
  expect(await read('held')).toEqual([`${session} 1 {"tokens":4}`, `${fence}`]);
  expect((await read('line'))[0]).toBe(`${session} 2 {"tokens":1}`);
  expect(await read('spent')).toEqual([`${fence} {"tokens":4}`, `${fence}`]);
  expect(await redis.db.hgetall(key('state'))).toEqual({
    clock: expect.stringMatching(/^\d{16}$/),
    skew: '0',
    pausedUntil: '0',
    keys: '5',
    'rate:tokens:3600000:': expect.stringMatching(/^4 \d{16} \d{16} \d{16}$/),
  });
  expect(
    JSON.parse((await redis.db.hget(key('sessions'), session)).replace(/^\d+ 1 /, '')),
  ).toEqual({
    inbox: `weir:v1:limit:inbox:${session.split('.')[0]}`,
    concurrency: 1,
    rates: [{ meter: 'rate:tokens:3600000:', capacity: 9 }],
  });
});

test('a script that closes nothing waits for its turn, tells Redis, and exits', async () => {
  const script = `
    import { SharedLimit } from '@weir/redis';
    const limit = new SharedLimit({ name: 'api', redis: '${redis.uri}', concurrency: 1 });
    await limit.pauseFor(100);
    console.log(await Promise.all([1, 2].map((n) => limit.run(() => n))));`;
  expect(await runScript('redis', script)).toEqual({ code: 0, stdout: '[ 1, 2 ]', stderr: '' });
  expect(await redis.keys()).toEqual([]);
});

const rate = { limit: 1, interval: 1 };

test.each([
  [{ name: '' }, 'name must be some text'],
  [{ name: undefined }, 'name must be a string'],
  [{ concurrency: undefined }, 'Give concurrency, rate or both'],
  [{ concurrency: 0 }, 'concurrency must be an integer of at least 1'],
  [{ maxConcurrent: 1 }, 'Did you mean "concurrency"?'],
  [{ rate: 5 }, 'rate must be an object'],
  [{ rate: { limit: 5 } }, 'rate.interval must be'],
  [{ rate: { ...rate, spread: true } }, 'Unknown rate option "spread"'],
  [{ rate: { a: rate, b: 5 } }, 'rate.b must be an object'],
  [{ rate: { a: { ...rate, burst: 0 } } }, 'rate.a.burst must be'],
  [{ rate: { limit: 1, interval: Infinity } }, 'rate.interval must be a number from 1 to'],
  [{ lease: 10 }, 'lease must be a number from 100'],
  [{ redis: { host: 'db' } }, 'redis must be a URI or an ioredis client'],
  [{ redis: 'http://:s3cret@db' }, /^(?!.*s3cret).*unknown scheme/],
  [{ whenDown: 'allow' }, 'whenDown must be one of "wait", "reject"'],
  [{ whenDown: {} }, 'Give whenDown.concurrency'],
  [
    { rate: { a: rate }, whenDown: { rate } },
    'whenDown.rate matches no rate: this limit has rates named a',
  ],
])('bad option %# is refused by name', (options, message) => {
  const good = { name: 'api', redis: redis.uri, concurrency: 1 };
  expect(() => new SharedLimit({ ...good, ...options })).toThrow(message);
});

test('a bad call rejects, and never reaches Redis', async () => {
  const limit = lock({ rate: { tokens: { limit: 9, interval: HOUR, burst: 5 } } });
  const before = await redis.scriptCalls();
  for (const [cost, Kind, message] of [
    [{ tokens: 6 }, RangeError, 'cost.tokens must be at most the burst of 5, got 6'],
    [{ tokens: 0.5 }, RangeError, 'cost.tokens must be an integer'],
    [{ token: 1 }, TypeError, 'cost.token matches no rate: this limit has rates named tokens'],
    [1, TypeError, 'cost matches no rate'],
    [null, TypeError, 'cost must be an object'],
  ]) {
    const error = await limit.acquire({ cost }).catch((error) => error);
    expect(error).toBeInstanceOf(Kind);
    expect(error.message).toContain(message);
  }
  await expect(limit.acquire({ weight: 2 })).rejects.toThrow('Did you mean "cost"?');
  await expect(limit.run()).rejects.toThrow('fn must be a function');
  await expect(limit.pauseFor(Infinity)).rejects.toThrow(RangeError);
  expect(() => limit.for(7)).toThrow('key must be a string');
  expect(await redis.scriptCalls()).toBe(before);
});
