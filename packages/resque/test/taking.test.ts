import { Pool } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { ResqueClient } from '@weir/resque';
import { expect, vi } from 'vitest';
import { defer } from '../../../test/support/index.js';
import { payload, range, test, until, useRedis } from './support.js';

const redis = useRedis();

async function queueOrder(queues) {
  const order = [];
  await redis.drain({ queues, jobs: { Job: (_, { queue }) => order.push(queue) } });
  return order;
}

/** Resolves once the worker has sent this command twice more, so one whole call has passed. */
async function twoMore(command) {
  const calls = async () =>
    Number(
      new RegExp(`cmdstat_${command}:calls=(\\d+)`).exec(
        await redis.db.info('commandstats'),
      )?.[1] ?? 0,
    );
  const before = await calls();
  await until(async () => expect(await calls()).toBeGreaterThan(before + 1));
}

test('strict queues are emptied in order, and * stands for the others by name', async () => {
  for (const queue of ['z', 'b', 'a', 'last']) {
    await redis.push(queue, 'Job', range(2));
    await redis.db.sadd('resque:queues', queue);
  }
  expect((await queueOrder('z,*,last')).join(' ')).toBe('z z a a b b last last');
});

test('a glob finds queues that appear later, and never one that is left out', async () => {
  await using client = new ResqueClient({ uri: redis.uri });
  await client.enqueue('mail_rails', 'Job');
  await client.enqueue('mail_old', 'Job');
  await client.enqueue('mail_a', 'Job');
  const seen = [];
  const Job = (_, { queue }) => seen.push(queue) === 1 && client.enqueue('mail_b', 'Job');
  await redis.drain({ queues: 'mail_*=1,!*rails,mail_old=0', jobs: { Job } });
  expect(seen).toEqual(['mail_a', 'mail_b']);
  expect(await redis.stat('processed')).toBe(2);
});

test('weighted queues share in proportion, and an empty one costs no turn', async () => {
  await redis.push('high', 'Job', range(2000));
  await redis.push('low', 'Job', range(2000));
  const order = await queueOrder({ empty: 50, low: 1, high: 3 });
  expect(order).toHaveLength(4000);
  // 1,500 is expected, and the bounds are more than seven standard deviations away.
  const high = order.slice(0, 2000).filter((queue) => queue === 'high').length;
  expect(high).toBeGreaterThan(1350);
  expect(high).toBeLessThan(1650);
});

test('a job is taken only for a free worker, and each has an id of its own', async () => {
  await redis.push('q', 'Job', range(30));
  const pool = new Pool({ maxWorkers: 5 });
  const gate = defer();
  const Job = vi.fn(() => gate.promise);
  const working = redis.drain({ pool, jobs: { Job } });
  for (const limit of [5, 12]) {
    pool.maxWorkers = limit;
    await until(() => expect(Job).toHaveBeenCalledTimes(limit));
    expect(await redis.queued('q')).toHaveLength(30 - limit);
    const ids = await redis.db.smembers('resque:workers');
    const shown = await redis.db.mget(ids.map((id) => `resque:worker:${id}`));
    const args = shown.map((text) => JSON.parse(text).payload.args[0]);
    expect(args.sort((a, b) => a - b)).toEqual(range(limit));
  }
  gate.resolve();
  await working;
  expect(await redis.stat('processed')).toBe(30);
  expect(pool.state).toBe('running');
});

test('pausing the pool in mid-batch gives the rest back in order, and resuming goes on', async () => {
  await redis.push('q', 'Job', range(40));
  const pool = new Pool();
  const seen = [];
  const Job = ([n]) => {
    seen.push(n);
    if (n === 8) pool.pause();
  };
  const working = redis.drain({ pool, jobs: { Job }, interval: Infinity });
  await until(async () => {
    expect(seen).toHaveLength(9);
    expect(await redis.queued('q')).toEqual(range(31).map((n) => payload('Job', n + 9)));
  });
  pool.resume();
  await working;
  expect(seen).toEqual(range(40));
});

test('no batch is taken beyond what the rate limit lets start', async () => {
  await redis.push('q', 'Job', range(40));
  await redis.db.config('RESETSTAT');
  const pool = new Pool({ rateLimit: new RateLimiter({ limit: 10, interval: 600_000 }) });
  redis.worker({ pool, jobs: { Job() {} } }).work();
  await until(async () => {
    expect(await redis.stat('processed')).toBe(10);
    expect(await redis.queued('q')).toHaveLength(29);
  });
  expect(await redis.db.info('commandstats')).not.toContain('cmdstat_lpush');
});

test('a pool that is paused while the queues are empty takes nothing', async () => {
  const pool = new Pool();
  const Job = vi.fn();
  redis.worker({ pool, jobs: { Job }, deadAfter: 100 }).work();
  await twoMore('lpop');
  pool.pause();
  await twoMore('zadd');
  await redis.push('q', 'Job', [1]);
  await twoMore('zadd');
  expect(await redis.queued('q')).toHaveLength(1);
  pool.resume();
  await until(() => expect(Job).toHaveBeenCalledOnce());
});

test.for(['true', ' True\n'])(
  'pause-all-workers of %j stops the taking, and does not count as complete',
  async (value) => {
    await redis.db.set('resque:pause-all-workers', value);
    await redis.push('q', 'Job', [1]);
    const Job = vi.fn();
    const working = redis.drain({ jobs: { Job } });
    await twoMore('zscore');
    expect(await redis.queued('q')).toHaveLength(1);
    await redis.db.del('resque:pause-all-workers');
    await working;
    expect(Job).toHaveBeenCalledOnce();
  },
);

test('exitOnComplete waits for the jobs that a running job adds', async () => {
  await redis.push('q', 'Parent', [0]);
  const Child = vi.fn();
  const Parent = () => twoMore('lpop').then(() => redis.push('q', 'Child', [0]));
  await redis.drain({ jobs: { Parent, Child } });
  expect(Child).toHaveBeenCalledOnce();
});

test("the pool's retries come before the failed list, and bad payloads never reach the pool", async () => {
  await redis.db.rpush('resque:queue:q', 'junk', payload('Nope'), payload('Flaky'));
  const pool = new Pool({ retry: { retries: 2, backoff: 0 } });
  const Flaky = (_, { attempt }) => (attempt < 3 ? Promise.reject(new Error()) : undefined);
  await redis.drain({ pool, jobs: { Flaky } });
  expect(pool.stats()).toMatchObject({ submitted: 1, succeeded: 1, retries: 2 });
  expect(await redis.failed()).toHaveLength(2);
});

test('a queue key of the wrong type is reported, and loses no job', async () => {
  await redis.db.set('resque:queue:bad', 'text');
  await redis.push('q', 'Job', range(2));
  const Job = vi.fn();
  const worker = redis.worker({ queues: 'q,bad', jobs: { Job } });
  worker.work();
  await until(async () => expect(await redis.stat('processed')).toBe(2));
  await until(() => expect(worker.errors[0].message).toContain('WRONGTYPE'));
  expect(Job.mock.calls.map(([[n]]) => n)).toEqual([0, 1]);
});

test('a worker can drain a Redis that is out of memory', async ({ onTestFinished }) => {
  await redis.db.rpush('resque:queue:q', payload('Job'), 'junk');
  await redis.db.config('SET', 'maxmemory', 1);
  onTestFinished(() => redis.db.config('SET', 'maxmemory', 0));
  await expect(redis.push('q', 'Job', [1])).rejects.toThrow('OOM');
  await redis.drain({ jobs: { Job() {} } });
  expect([await redis.stat('processed'), await redis.stat('failed')]).toEqual([2, 1]);
});
