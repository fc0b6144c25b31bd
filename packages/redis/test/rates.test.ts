import { describe, expect } from 'vitest';
import { seededRandom, track } from '../../../test/support/index.js';
import { startRelay } from '../../../test/support/relay.js';
import { allows, HOUR, range, test, until, useRedis } from './support.js';

const redis = useRedis();
const fenceOf = ({ fence }) => fence;

describe.each([
  ['a window', (size) => ({ limit: size, interval: HOUR })],
  ['a bucket', (size) => ({ limit: 1, interval: HOUR, burst: size })],
])('%s', (_, rateOf) => {
  const ten = (options) => redis.limit({ rate: rateOf(10), ...options });

  test('counts the costs of all processes, those that have left included', async () => {
    const [one, other] = [ten(), ten()];
    expect(await allows(one, 7)).toBe(true);
    await one.close();
    const answers = [];
    for (const cost of [4, 3, undefined, 0]) answers.push(await allows(other, cost));
    expect(answers).toEqual([false, true, false, true]);
  });

  test('grants the slot and every rate together, or nothing', async () => {
    const limit = ten({ concurrency: 1, rate: { requests: rateOf(3), tokens: rateOf(10) } });
    const permit = await limit.acquire({ cost: { tokens: 6 } });
    expect(await allows(limit, { tokens: 1 })).toBe(false);
    await permit.release();
    expect(await allows(limit, { tokens: 5 })).toBe(false);
    expect(await allows(limit, { requests: 2, tokens: 4 })).toBe(true);
  });

  test('a costly head is not overtaken, and its leaving admits those behind it', async () => {
    const [one, other] = [ten(), ten()];
    await allows(one, 5);
    const controller = new AbortController();
    track(one.acquire({ cost: 6, signal: controller.signal }));
    await one.stats();
    const light = other.acquire();
    expect(await other.stats()).toEqual({ running: 0, waiting: 2 });
    controller.abort();
    await light;
  });

  test('a lower charge serves a waiter at once, and only the first charge counts', async () => {
    const [one, other] = [ten(), ten()];
    const { charge } = await one.acquire({ cost: 10 });
    const waiting = other.acquire({ cost: 7 });
    await other.stats();
    expect(() => charge(-1)).toThrow(RangeError);
    charge(3);
    charge(0);
    await waiting;
    expect(await allows(one, 1)).toBe(false);
  });

  test('a higher charge is a debt, even after the release, and other rates keep theirs', async () => {
    const limit = ten({ rate: { a: rateOf(10), b: rateOf(10) } });
    const permit = await limit.acquire({ cost: { a: 1, b: 9 } });
    await permit.release();
    permit.charge({ a: 50 });
    expect(await allows(limit, { a: 1, b: 0 })).toBe(false);
    expect(await allows(limit, { a: 0, b: 2 })).toBe(false);
    expect(await allows(limit, { a: 0, b: 1 })).toBe(true);
  });

  test('permits that are given back unused leave nothing behind', async () => {
    const limit = ten();
    const permits = await Promise.all(range(5).map(() => limit.acquire({ cost: 2 })));
    for (const permit of permits) permit.charge(0);
    await Promise.all(permits.map((permit) => permit.release()));
    expect(await redis.keys()).toEqual([]);
  });

  test('a grant that races an abort is given back, rate included', async () => {
    const relay = await startRelay(redis.port);
    const limit = ten({ redis: relay.uri });
    const controller = new AbortController();
    // Redis has made the grant, and its reply is on the way.
    relay.loseReply = () => controller.abort('late');
    await expect(limit.acquire({ cost: 10, signal: controller.signal })).rejects.toBe('late');
    await limit.close();
    expect(await redis.keys()).toEqual([]);
  });

  test('processes that disagree keep to their own numbers over the shared count', async () => {
    const [small, large] = [ten({ rate: rateOf(4) }), ten()];
    const slower = ten({ rate: { ...rateOf(8), interval: 2 * HOUR } });
    expect(await allows(large, 5)).toBe(true);
    expect([await allows(small, 1), await allows(slower, 4)]).toEqual([false, false]);
    expect(await allows(slower, 3)).toBe(true);
    await slower.stats();
    expect([await allows(large, 3), await allows(large, 2)]).toEqual([false, true]);
  });
});

test.each([
  ['window', { limit: 10, interval: 40 }, (span) => (span < 40_000 ? 10 : Infinity)],
  ['bucket', { limit: 10, interval: 40, burst: 6 }, (span) => 6.01 + span / 4000],
])(
  "no span of Redis's clock holds more than a %s allows, and its keys expire",
  async (_, rate, most) => {
    const random = seededRandom(1);
    const limits = range(3).map(() => redis.limit({ rate }));
    const starts = await Promise.all(
      range(30).map(async (index) => {
        const cost = Math.floor(random() * 6);
        return { cost, at: await limits[index % 3].run(fenceOf, { cost }) };
      }),
    );
    starts.sort((a, b) => a.at - b.at);
    for (const [index, first] of starts.entries()) {
      let sum = 0;
      for (const { cost, at } of starts.slice(index)) {
        expect((sum += cost)).toBeLessThanOrEqual(most(at - first.at));
      }
    }
    await redis.noKeys();
  },
);

test.each([[undefined], [10]])(
  'a start that no longer counts refunds nothing (burst: %s)',
  async (burst) => {
    const limit = redis.limit({ rate: { limit: 10, interval: 100, burst } });
    const old = await limit.acquire({ cost: 5 });
    // Only a rate that is wholly clear can grant this.
    const { fence } = await limit.acquire({ cost: 10 });
    old.charge(0);
    expect((await limit.run(fenceOf, { cost: 5 })) - fence).toBeGreaterThan(49_000);
  },
);

test('rates of any name and of no limit work', async () => {
  const names = ['limit', '__proto__', 'a:b c', '\ud83d'];
  const each = (value) => Object.fromEntries(names.map((name) => [name, value]));
  const rate = { ...each({ limit: 2, interval: HOUR }), free: { limit: Infinity, interval: 1 } };
  const limit = redis.limit({ rate });
  expect(limit.for('key').rate).toBe(rate);
  expect(await allows(limit, { ...each(2), free: 1e9 })).toBe(true);
  for (const name of names) expect(await allows(limit, { ...each(0), [name]: 1 })).toBe(false);
});

test("a rate goes on refilling when the server's clock is set back", async () => {
  const limit = redis.limit({ rate: { limit: 1, interval: 20 } });
  const { fence } = await limit.acquire();
  await redis.db.hset('weir:v1:limit:{api}:state', 'clock', fence + 600e6);
  const fences = await Promise.all([limit.run(fenceOf), limit.run(fenceOf)]);
  expect(fences[0]).toBeGreaterThan(fence + 600e6);
  await until(async () => expect(await limit.stats()).toEqual({ running: 1, waiting: 0 }));
});
