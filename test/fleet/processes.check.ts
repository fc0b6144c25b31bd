import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { HOUR, range, test, until, useRedis } from '../../packages/redis/test/support.js';
import { run } from '../support/commands.js';
import { expectRate, peak, progress, startMember, stopAll, tasksOf, time } from './referee.js';

const redis = useRedis();
const LEASE = 2000;

const member = (options, plan) =>
  startMember({ options: { name: 'api', redis: redis.uri, ...options }, ...plan });
const holding = (each, count) => until(() => expect(each.tasks).toHaveLength(count));

test('four processes fill the limit, never pass it, and take turns, whatever their clocks say', async () => {
  const members = [0, 0, HOUR, -HOUR].map((clockOff) =>
    member({ concurrency: 5 }, { loops: 5, taskTime: 10, clockOff }),
  );
  await progress(members, 5);
  const since = time();
  await progress(members, 200);
  const counts = members.map(({ tasks }) => tasks.filter(({ began }) => began > since).length);
  await stopAll(members);
  expect(peak(tasksOf(members))).toBe(5);
  expect(Math.min(...counts) / Math.max(...counts)).toBeGreaterThan(0.75);
  expect(tasksOf(members).filter(({ aborted }) => aborted)).toEqual([]);
  expect(await redis.keys()).toEqual([]);
});

test('pools in four processes keep to the limit and the rate, and exit by themselves', async () => {
  const options = { concurrency: 3, rate: { limit: 60, interval: 200 } };
  const members = range(4).map(() =>
    member(options, { inPool: true, loops: 4, taskTime: 5, cost: 2 }),
  );
  await until(() => members.forEach(({ tasks }) => expect(tasks.length).toBeGreaterThan(40)));
  await stopAll(members);
  const tasks = tasksOf(members);
  expect(peak(tasks)).toBe(3);
  expectRate(tasks, (span) => 30 * (Math.floor(span / 200) + 1));
  await redis.noKeys();
});

test('a process with few callers is not starved by one with many', async () => {
  const members = [200, 1].map((loops) => member({ concurrency: 10 }, { loops, taskTime: 2 }));
  await progress(members, 10);
  await stopAll(members);
  expect(peak(tasksOf(members))).toBe(10);
});

test('a window and a bucket both hold, with costs, whatever the clocks say', async () => {
  const rate = {
    requests: { limit: 20, interval: 400 },
    tokens: { limit: 300, interval: 400, burst: 50 },
  };
  const members = [0, 0, HOUR, -HOUR].map((clockOff) =>
    member({ concurrency: 8, rate }, { loops: 3, taskTime: 1, cost: { tokens: 10 }, clockOff }),
  );
  await progress(members, 30);
  await stopAll(members);
  expectRate(tasksOf(members), (span) => 20 * (Math.floor(span / 400) + 1));
  expectRate(tasksOf(members), (span) => 5.01 + (span * 30) / 400);
  await redis.noKeys();
});

test.each(['SIGKILL', 'SIGSTOP'])(
  'after %s, a holder loses its slots within one lease',
  async (signal) => {
    const options = { concurrency: 2, lease: LEASE };
    const holder = member(options, { loops: 2 });
    await holding(holder, 2);
    // Its own lease is too long for a renewal to be what finds the slots free.
    const heir = member({ ...options, lease: HOUR }, { loops: 2, clockOff: HOUR });
    await redis.listening(1);
    await sleep(LEASE * 1.5);
    expect([heir.tasks, holder.tasks[0].aborted]).toEqual([[], undefined]);

    holder.signal(signal);
    const struck = time();
    await holding(heir, 2);
    // The tenth is for the timer, the call and the start of the task.
    expect((heir.tasks[1].began - struck) / 1000).toBeLessThan(LEASE * 1.1);
    expect(heir.tasks[0].fence).toBeGreaterThan(holder.tasks[1].fence);

    if (signal === 'SIGSTOP') {
      holder.signal('SIGCONT');
      await redis.listening(2);
      expect(holder.tasks.map(({ code }) => code)).toEqual(['WEIR_LEASE_LOST', 'WEIR_LEASE_LOST']);
      await holder.stop();
    }
    await heir.stop();
    await redis.noKeys();
  },
);

test('a grant that a stopped waiter reads too late is not used', async () => {
  const limit = redis.limit({ concurrency: 1 });
  const first = await limit.acquire();
  const waiter = member({ concurrency: 1, lease: LEASE });
  await redis.listening(1);
  waiter.signal('SIGSTOP');
  await first.release();
  const second = await limit.acquire();
  waiter.signal('SIGCONT');
  await until(async () => expect(await limit.stats()).toEqual({ running: 1, waiting: 1 }));
  expect(waiter.tasks).toEqual([]);
  await second.release();
  await holding(waiter, 1);
});

test("a killed waiter holds nobody up, its places expire, and a killed fleet's keys do too", async () => {
  const options = { concurrency: 1, lease: LEASE };
  const limit = redis.limit({ concurrency: 1 });
  const held = await limit.acquire();
  const dead = member(options, { loops: 50 });
  await redis.listening(1);
  await dead.kill();
  await until(async () => expect(await redis.db.pubsub('CHANNELS')).toEqual([]));
  await held.release();
  const next = await limit.acquire({ timeout: 0 });
  await until(async () => expect(await limit.stats()).toEqual({ running: 1, waiting: 0 }));
  await next.release();

  const last = member(options, { loops: 2 });
  await holding(last, 1);
  await last.kill();
  await redis.noKeys();
});

test("a dead holder's rate stays spent", async () => {
  const options = { concurrency: 1, rate: { limit: 2, interval: HOUR }, lease: LEASE };
  const dead = member(options);
  await holding(dead, 1);
  await dead.kill();
  const limit = redis.limit(options);
  await limit.run(() => {});
  await expect(limit.acquire({ timeout: 0 })).rejects.toThrow('Timed out');
});

test('with 1,000 waiters and nothing changing, each process only renews its lease', async () => {
  const members = range(4).map(() => member({ concurrency: 4, lease: 3000 }, { loops: 251 }));
  await redis.listening(4);
  const [before, since] = [await redis.scriptCalls(), time()];
  await sleep(3000);
  const calls = (await redis.scriptCalls()) - before;
  expect(calls).toBeLessThanOrEqual(4 * (Math.ceil((time() - since) / 1e6) + 1));
  expect(await redis.limit({ concurrency: 4 }).stats()).toEqual({ running: 4, waiting: 1000 });
  await stopAll(members);
});

test('keys that come and go leave nothing in the process or in Redis', async () => {
  const script = `
    import { SharedLimit } from '@weir/redis';
    const limit = new SharedLimit({ name: 'api', redis: '${redis.uri}', concurrency: 1 });
    async function heapAfter(round) {
      for (let batch = 0; batch < 25; batch++) {
        const use = async (_, at) => (await limit.for([round, batch, at].join()).acquire()).release();
        await Promise.all(Array.from({ length: 200 }, use));
      }
      gc();
      return process.memoryUsage().heapUsed;
    }
    const before = await heapAfter(0);
    await heapAfter(1);
    console.log(((await heapAfter(2)) - before) / 10_000);`;
  const cwd = new URL('../../packages/redis', import.meta.url);
  const stdout = await run(
    process.execPath,
    ['--expose-gc', '--input-type=module', '--eval', script],
    { cwd },
  );
  // Bytes for each key. A single entry in a map, with its text, would be more.
  expect(JSON.parse(stdout)).toBeLessThan(40);
  expect(await redis.keys()).toEqual([]);
});
