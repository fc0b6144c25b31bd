import { describe, expect, onTestFinished } from 'vitest';
import { track } from '../../../test/support/index.js';
import { startRelay } from '../../../test/support/relay.js';
import { LeaseLostError, RedisError, TimeoutError } from '@weir/redis';
import { aborted, allows, HOUR, range, Redis, test, until, useRedis } from './support.js';

const redis = useRedis();

/** A limit behind a relay that is already refusing it. */
async function cutOff(options) {
  const relay = await startRelay(redis.port);
  relay.cut('refuse');
  return { relay, limit: redis.limit({ redis: relay.uri, concurrency: 1, ...options }) };
}

const isUp = (limit) => until(() => expect(limit.events).toEqual(['down', 'up']));

test('a connection dropped at any step of a grant loses no slot, and spends its cost once', async () => {
  const relay = await startRelay(redis.port);
  let lost = true;
  let step = 0;
  while (lost) {
    let left = ++step;
    lost = false;
    relay.loseRequest = relay.loseReply = () => --left === 0 && (lost = true);
    const options = { name: `step ${step}`, concurrency: 1, rate: { limit: 10, interval: HOUR } };
    const holder = redis.limit(options);
    const limit = redis.limit({ ...options, redis: relay.uri, whenDown: 'reject' });
    const held = await holder.acquire();
    const granted = limit.acquire({ cost: 5 });
    await redis.listening(1, options.name);
    await held.release();
    const permit = await granted;
    expect(await holder.stats()).toEqual({ running: 1, waiting: 0 });
    permit.charge(3);
    await permit.release();
    expect([await allows(holder, 7), await allows(holder, 6)]).toEqual([false, true]);
    expect(limit.events).toEqual([]);
    await limit.close();
  }
  // The request, the subscription, the second look and the release, their replies, and the message.
  expect(step).toBeGreaterThan(9);
});

test('a grant or a charge whose reply is lost is sent again, and counts once', async () => {
  const relay = await startRelay(redis.port);
  const limit = redis.limit({ redis: relay.uri, rate: { limit: 10, interval: HOUR } });
  let replies = 0;
  relay.loseReply = () => ++replies % 2 === 1;
  const permit = await limit.acquire({ cost: 2 });
  permit.charge(3);
  expect(await limit.stats()).toEqual({ running: 1, waiting: 0 });
  expect(replies).toBe(4);
  relay.loseReply = () => false;
  expect([await allows(limit, 8), await allows(limit, 7)]).toEqual([false, true]);
});

test('flushing the scripts disturbs nothing', async () => {
  const limit = redis.limit({ concurrency: 1 });
  const permit = await limit.acquire();
  const waiting = limit.acquire();
  await redis.db.script('FLUSH');
  await permit.release();
  await waiting;
  expect([permit.signal.aborted, limit.errors]).toEqual([false, []]);
});

test.each([
  [['state']],
  [['leases']],
  [['sessions']],
  [['line']],
  [['held']],
  [['leases', 'sessions']],
])('if Redis evicts %s, holders are told and waiters are served', async (parts) => {
  const limit = redis.limit({ concurrency: 1 });
  const { signal } = await limit.acquire();
  const waiting = limit.acquire();
  await limit.stats();
  await redis.db.del(parts.map((part) => `weir:v1:limit:{api}:${part}`));
  await limit.stats();
  await waiting;
  expect(signal.reason).toBeInstanceOf(LeaseLostError);
});

test('a holder that is cut off is aborted before its slot goes to another, for good', async () => {
  const relay = await startRelay(redis.port);
  const limit = redis.limit({ redis: relay.uri, concurrency: 1, lease: 500 });
  const other = redis.limit({ concurrency: 1 });
  const lost = await limit.acquire();
  relay.cut('refuse');
  const next = await other.acquire();
  expect(lost.signal.reason).toMatchObject({ code: 'WEIR_LEASE_LOST', retryable: true });
  expect(next.fence).toBeGreaterThan(lost.fence);
  relay.mode = 'pass';
  await until(() => limit.stats());
  await lost.release();
  expect(await allows(limit)).toBe(false);
  expect(await limit.stats()).toEqual({ running: 1, waiting: 0 });
});

test('a waiter whose subscription has gone is passed over, and keeps its place', async () => {
  const { relay, limit } = await cutOff();
  const other = redis.limit({ concurrency: 1 });
  const held = await other.acquire();
  relay.mode = 'pass';
  const first = limit.acquire();
  await redis.listening(1);
  relay.cut('refuse');
  await until(() => expect(limit.events).toEqual(['down']));
  await until(async () => expect(await redis.db.pubsub('CHANNELS')).toEqual([]));
  const [second, third] = [other.acquire(), track(other.acquire())];
  await held.release();
  const permit = await second;
  relay.mode = 'pass';
  await isUp(limit);
  await permit.release();
  await first;
  expect(third.state).toBe('pending');
});

describe('while Redis is down', () => {
  test("'wait' keeps callers, in order, until it is back or they give up", async () => {
    const { relay, limit } = await cutOff();
    const order = [];
    const runs = range(3).map((index) => limit.run(() => order.push(index)));
    await expect(limit.stats()).rejects.toThrow(RedisError);
    await expect(limit.acquire({ timeout: 0 })).rejects.toThrow(TimeoutError);
    await expect(limit.acquire({ timeout: 5 })).rejects.toThrow(TimeoutError);
    expect(order).toEqual([]);
    relay.mode = 'pass';
    await Promise.all(runs);
    expect(order).toEqual([0, 1, 2]);
    expect([limit.events, limit.errors.length]).toEqual([['down', 'up'], 1]);
    await redis.noKeys();
  });

  test("'reject' refuses waiters and newcomers, and spends nothing for them", async () => {
    const { relay, limit } = await cutOff({
      whenDown: 'reject',
      rate: { limit: 1, interval: HOUR },
    });
    for (const each of [limit, limit]) {
      await expect(each.acquire()).rejects.toMatchObject({ code: 'WEIR_REDIS', retryable: true });
    }
    relay.mode = 'pass';
    await isUp(limit);
    expect(await allows(limit)).toBe(true);
  });

  test('a local limit counts the permits that came from Redis, and ends when Redis is back', async () => {
    const relay = await startRelay(redis.port);
    const limit = redis.limit({ redis: relay.uri, concurrency: 9, whenDown: { concurrency: 2 } });
    const shared = await limit.acquire();
    relay.cut('refuse');
    expect((await limit.acquire()).fence).toBe(0);
    expect(await allows(limit)).toBe(false);
    const [second, third] = [limit.acquire(), limit.acquire()];
    await shared.release();
    expect((await second).fence).toBe(0);
    relay.mode = 'pass';
    expect((await third).fence).toBeGreaterThan(shared.fence);
    expect(await limit.stats()).toEqual({ running: 1, waiting: 0 });
  });

  test('local rates take costs and charges, all or none', async () => {
    const rates = (limit) => ({ a: { limit, interval: HOUR }, b: { limit, interval: HOUR } });
    const { limit } = await cutOff({ rate: rates(100), whenDown: { rate: rates(10) } });
    const { charge } = await limit.acquire({ cost: { a: 1, b: 10 } });
    expect(await allows(limit, { a: 9, b: 1 })).toBe(false);
    await expect(limit.acquire({ cost: { a: 11 } })).rejects.toThrow(RedisError);
    const waiting = limit.acquire({ cost: { a: 9, b: 6 } });
    charge({ b: 4 });
    await waiting;
  });

  test('a pause holds locally, and is shared once Redis is back', async () => {
    const { relay, limit } = await cutOff({ whenDown: { concurrency: 1 } });
    await expect(limit.pauseFor(HOUR)).rejects.toThrow(RedisError);
    expect(await allows(limit)).toBe(false);
    relay.mode = 'pass';
    await isUp(limit);
    expect(await allows(redis.limit({ concurrency: 1 }))).toBe(false);
  });
});

test.each(['wait', { concurrency: 1 }])(
  'a refused login rejects, whatever whenDown is (%j)',
  async (whenDown) => {
    const uri = redis.uri.replace('//', '//nobody:s3cret@');
    const error = await redis
      .limit({ redis: uri, concurrency: 1, whenDown })
      .acquire()
      .catch((error) => error);
    expect(error).toMatchObject({ name: 'RedisError', retryable: false });
    expect(error.message).toMatch(/^(?!.*s3cret).*refused the login/);
  },
);

test('a user who may not subscribe is told once, and is served by the timer', async () => {
  await redis.db.acl('SETUSER', 'deaf', 'on', '>pw', '~*', '+@all', 'resetchannels');
  const options = { redis: redis.uri.replace('//', '//deaf:pw@'), concurrency: 1, lease: 900 };
  const [holder, limit] = [redis.limit(options), redis.limit(options)];
  const held = await holder.acquire();
  const waiting = limit.acquire();
  await until(() => expect(limit.errors[0].message).toContain('NOPERM'));
  await held.release();
  await waiting;
  expect(limit.errors).toHaveLength(1);
});

test.each([
  {},
  { protocol: 2, keyPrefix: 'app:', db: 1, lazyConnect: true, enableAutoPipelining: true },
])('your own client (%j) is used, and left open', async (options) => {
  const client = new Redis(redis.uri, options);
  onTestFinished(() => client.disconnect());
  const [one, other] = range(2).map(() => redis.limit({ redis: client, concurrency: 1 }));
  const held = await one.acquire();
  const waiting = other.acquire();
  await other.stats();
  expect(await client.exists('weir:v1:limit:{api}:line')).toBe(1);
  await held.release();
  const { release, signal } = await waiting;
  await client.del('weir:v1:limit:{api}:state');
  await other.stats();
  await aborted(signal);
  await Promise.all([release(), one.close(), other.close()]);
  expect(await client.dbsize()).toBe(0);
});
