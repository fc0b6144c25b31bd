import { readFileSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { test, useRedis } from './support.js';

const redis = useRedis();

/**
 * Every key that the 0.1.0 command left after two runs, each killed by SIGKILL with three jobs in hand.
 * The second had put the first one's jobs back. Later releases must read it, so never edit it.
 */
const fixture = new URL('fixtures/killed-worker-v1.json', import.meta.url);
const FIRST = 'web-1+weir.aaf73408ba91:10237';
const SECOND = 'web-1+weir.47d2a18ce812:10374';

async function loadFixture() {
  const { db } = redis;
  const writers = {
    string: (key, value) => db.set(key, value),
    list: (key, items) => db.rpush(key, items),
    set: (key, members) => db.sadd(key, members),
    hash: (key, fields) => db.hset(key, fields),
    zset: (key, scores) => db.zadd(key, Object.entries(scores).flat().reverse()),
  };
  for (const [key, record] of Object.entries(JSON.parse(readFileSync(fixture, 'utf8')))) {
    const [[type, content]] = Object.entries(record);
    await writers[type](key, content);
  }
  // The lease ends on the clock of the machine that recorded it, which this one's may be behind.
  const [seconds] = await db.time();
  await db.zadd('resque:weir:v1:leases', 'XX', 'LT', seconds * 1000 - 1, SECOND);
}

async function recover(options) {
  await loadFixture();
  const ran = [];
  const recovered = vi.fn();
  const jobs = { Hold: (args) => ran.push(args) };
  const worker = redis.worker({ queues: 'high,low', jobs, exitOnComplete: true, ...options });
  worker.on('recovered', recovered);
  await worker.work();
  return { ran, recovered: recovered.mock.calls.flat() };
}

test("a killed 0.1.0 worker's jobs run, in order and exact, and its records go", async () => {
  const { ran, recovered } = await recover();
  expect(recovered).toEqual([{ worker: SECOND, requeued: 3, failed: 0 }]);
  expect(ran).toEqual([[9007199254740993n, []], ['fresh'], ['é 😀'], ['third'], ['never taken']]);
  expect(await redis.keys()).toEqual([
    'resque:queues',
    'resque:stat:processed',
    `resque:weir:v1:evicted:${SECOND}`,
    `resque:weir:v1:evicted:${FIRST}`,
  ]);
});

test('the crashes that 0.1.0 counted still count', async () => {
  const { ran, recovered } = await recover({ maxCrashes: 2 });
  expect(recovered).toEqual([{ worker: SECOND, requeued: 1, failed: 2 }]);
  expect(ran.flat().sort()).toEqual(['fresh', 'never taken', 'third']);
  expect(await redis.failed()).toMatchObject([
    { exception: 'Resque::DirtyExit', queue: 'low', payload: { args: ['é 😀'] } },
    { exception: 'Resque::DirtyExit', queue: 'high' },
  ]);
});
