import { Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import { defer, flush, numberedWorkers } from './helpers.js';

function numberedPool(options) {
  const { worker, destroyed } = numberedWorkers();
  return { pool: new Pool({ maxWorkers: 1, ...options, worker }), destroyed };
}

test('an idle worker whose resource is invalidated is replaced at once', async () => {
  const { pool, destroyed } = numberedPool({ minWorkers: 1 });
  pool.invalidate(99);
  expect(destroyed).toEqual([]);
  pool.invalidate(1);
  await flush();
  expect(destroyed).toEqual([1]);
  expect(pool.stats().workers).toBe(1);
  expect(await pool.run(({ resource }) => resource)).toBe(2);
});

test('a busy worker keeps an invalidated resource until its attempt ends', async () => {
  const { pool, destroyed } = numberedPool();
  const [started, gate] = [defer(), defer()];
  const hold = () => (started.resolve(), gate.promise);
  const results = [pool.run(hold), pool.run(({ resource }) => resource)];
  await started.promise;
  pool.invalidate(1);
  await flush();
  expect(destroyed).toEqual([]);
  gate.resolve('done');
  expect(await Promise.all(results)).toEqual(['done', 2]);
  expect(destroyed).toEqual([1]);
});

test('a resource invalidated on its way to the next task is not used again', async () => {
  // The second create never ends, so a request for a worker is waiting when the first is freed.
  const creates = [1, defer().promise, 3];
  const pool = new Pool({
    maxWorkers: 2,
    minWorkers: 1,
    worker: { create: () => creates.shift() },
  });
  const gate = defer();
  const first = pool.run(() => gate.promise).then(() => pool.invalidate(1));
  const second = pool.run(({ resource }) => resource);
  gate.resolve();
  await first;
  pool.minWorkers = 2;
  expect(await second).toBe(3);
});

test('a resource invalidated while its task passes the gates is not used', async () => {
  const rateLimit = {
    available: 1,
    acquire: async () => {},
    tryAcquire: () => (pool.invalidate(1), true),
  };
  const { pool } = numberedPool({ rateLimit });
  expect(await pool.run(({ resource }) => resource)).toBe(2);
});
