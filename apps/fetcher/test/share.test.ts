import { Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import { defer, flush } from '../../../test/support/index.js';
import { Share } from '../src/engine/share.js';
import { range } from './support.js';

/** Like a real host, it always has one request in the pool's queue until it holds four workers. */
function demandingHost(pool, priority = 0) {
  const share = new Share(4);
  const open = [];
  let queued = false;
  const ask = () => {
    if (queued || open.length === 4) return;
    queued = true;
    const request = () => {
      const { promise, resolve } = defer();
      open.push(resolve);
      queued = false;
      queueMicrotask(ask);
      return promise;
    };
    share.run(pool, { priority }, request).then(ask);
  };
  ask();
  return { share, answer: () => (open.shift()?.(), flush()) };
}

test('slow hosts do not gather the workers that a fast one frees', async () => {
  const pool = new Pool({ maxWorkers: 32, timeSlice: Infinity });
  const slow = range(8, () => demandingHost(pool));
  await flush();
  expect(pool.stats().running).toBe(32);

  const fast = demandingHost(pool);
  for (const host of slow) await host.answer();
  for (let request = 0; request < 100; request++) await fast.answer();
  expect(fast.share.running).toBeGreaterThanOrEqual(3);
  expect(pool.stats().running).toBe(32);
});

test('a higher priority counts for more than any share', async () => {
  const pool = new Pool({ maxWorkers: 4, timeSlice: Infinity });
  const urgent = demandingHost(pool, 1);
  await flush();
  const normal = demandingHost(pool);
  for (let request = 0; request < 10; request++) await urgent.answer();
  expect([urgent.share.running, normal.share.running]).toEqual([3, 1]);
});
