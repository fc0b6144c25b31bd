import { TimeoutError } from '@weir/resource-pool';
import { expect, test, vi } from 'vitest';
import { advance, flush, track, useFakeTime } from '../../../test/support/index.js';
import { acquireMany, manual, numbers, warm } from './helpers.js';

useFakeTime();

test('idle resources go at idleTimeout after their last use, never below min', async () => {
  const { pool, destroyed } = numbers({ min: 1, idleTimeout: 100 });
  const leases = await acquireMany(pool, 3);
  for (const lease of leases) {
    lease.release();
    await advance(10);
  }
  await advance(69);
  expect(destroyed).toEqual([]);
  await advance(1);
  expect(destroyed).toEqual([[1, 'idle']]);
  await advance(1000);
  expect(pool.stats()).toMatchObject({ size: 1, destroyed: 2 });
  expect(vi.getTimerCount()).toBe(0);
  pool.min = 0;
  await advance(0);
  expect(pool.stats().size).toBe(0);
});

test('slow destroys keep their places, so live resources never pass max', async () => {
  let [live, peak] = [0, 0];
  const { pool } = numbers({
    max: 2,
    create: () => (peak = Math.max(peak, ++live)),
    destroy: () => new Promise((resolve) => setTimeout(() => resolve(live--), 100)),
  });
  const calls = Array.from({ length: 10 }, async () => (await pool.acquire()).destroy());
  await advance(500);
  await Promise.all(calls);
  expect([peak, live]).toEqual([2, 0]);
});

test('a destroy that fails or hangs is reported, and frees its place', async () => {
  const destroy = manual();
  const { pool, errors, destroyed } = numbers({ destroy, max: 2 });
  for (const lease of await acquireMany(pool, 2)) lease.destroy();
  destroy.calls[0].reject('broken');
  await advance(4999);
  expect(pool.stats().size).toBe(1);
  await advance(1);
  expect(errors).toEqual(['broken', expect.any(TimeoutError)]);
  destroy.calls[1].resolve();
  await flush();
  expect(destroyed).toHaveLength(2);
  expect(pool.stats()).toMatchObject({ size: 0, destroyed: 2 });
});

test('invalidate destroys an idle resource now, and a lent one on its return', async () => {
  const { pool, destroyed } = numbers();
  const held = await pool.acquire();
  await warm(pool, 1);
  for (const resource of [1, 2, 2, 99]) pool.invalidate(resource);
  expect(destroyed).toEqual([[2, 'discarded']]);
  held.release();
  expect(destroyed.at(-1)).toEqual([1, 'discarded']);
});

test('lifetimes are spread out, and only ever shortened', async () => {
  const { pool } = numbers({ max: 50, maxLifetime: 10_000 });
  const start = performance.now();
  const ages = [];
  pool.on('destroy', () => ages.push(performance.now() - start));
  await warm(pool, 50);
  await advance(10_000);
  expect(ages).toHaveLength(50);
  expect(Math.min(...ages)).toBeGreaterThanOrEqual(9000);
  expect(new Set(ages).size).toBeGreaterThan(10);
});

test('a new maxLifetime applies to open resources, and spares one that is lent', async () => {
  const { pool, destroyed } = numbers({ min: 1 });
  const held = await pool.acquire();
  await advance(500);
  pool.maxLifetime = 100;
  await advance(1);
  expect(destroyed).toEqual([]);
  held.release();
  expect(destroyed).toEqual([[1, 'lifetime']]);
  expect(pool.stats().idle).toBe(1);
});

test('an expired resource is not lent even if its timer is late', async () => {
  const { pool } = numbers({ maxLifetime: 100 });
  await warm(pool, 1);
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 100);
  expect(pool.tryAcquire()).toBeUndefined();
  clock.mockRestore();
});

test('maxUses replaces a resource after that many leases', async () => {
  const { pool, destroyed } = numbers({ max: 1, maxUses: 2 });
  const used = await Promise.all([1, 2, 3, 4, 5].map(() => pool.use((resource) => resource)));
  expect(used).toEqual([1, 1, 2, 2, 3]);
  expect(destroyed.map(([, reason]) => reason)).toEqual(['uses', 'uses']);
});

test('maxIdle drops the longest idle, can be changed, and gives way to min', async () => {
  const { pool, destroyed } = numbers({ min: 1, maxIdle: 2 });
  await warm(pool, 3);
  expect(destroyed).toEqual([[1, 'surplus']]);
  pool.maxIdle = 0;
  expect(pool.stats()).toMatchObject({ idle: 1, created: 3 });
});

test('lowering max sheds resources as they return, and raising it serves waiters', async () => {
  const { pool } = numbers({ max: 3 });
  const leases = await acquireMany(pool, 3);
  const waits = [pool.acquire(), pool.acquire()].map(track);
  pool.max = 1;
  leases[0].release();
  leases[1].release();
  expect(pool.stats()).toMatchObject({ size: 1, waiting: 2 });
  pool.max = Infinity;
  await flush();
  expect(waits.map(({ value }) => value.resource)).toEqual([4, 5]);
});

test('lowering max sheds a resource that was being validated', async () => {
  const validate = manual();
  const { pool } = numbers({ validate });
  await pool.acquire();
  await warm(pool, 1);
  track(pool.acquire());
  pool.max = 1;
  validate.calls[0].resolve(true);
  await flush();
  expect(pool.stats()).toMatchObject({ size: 1, leased: 1, waiting: 1 });
});

test('a leak is reported once, with the line that acquired on top of its stack', async () => {
  const { pool } = numbers({ max: 1, leakTimeout: 100 });
  const leaks = [];
  pool.on('leak', (leak) => leaks.push(leak));
  const returnedInTime = await pool.acquire();
  const forgetful = () => pool.acquire();
  forgetful();
  await advance(99);
  returnedInTime.release();
  await advance(99);
  expect(leaks).toEqual([]);
  await advance(1000);
  expect(leaks).toEqual([{ resource: 1, error: expect.any(Error) }]);
  expect(leaks[0].error.stack.split('\n')[1]).toMatch(/forgetful.*retiring\.test\.ts/);
});

test.each([
  [0, 4, [1, 2, 3]],
  [1, 3, [1, 2]],
])(
  'with min %i, a caller who gets in ahead of an overdue timer is lent what it would have left',
  async (min, lent, retired) => {
    const { pool, destroyed } = numbers({ min, idleTimeout: 100 });
    await warm(pool, 3);
    // As when the process was frozen: the clock has moved, and no timer has run.
    const later = performance.now() + 500;
    const clock = vi.spyOn(performance, 'now').mockReturnValue(later);
    const lease = await pool.acquire();
    clock.mockRestore();
    expect(lease.resource).toBe(lent);
    expect(destroyed).toEqual(retired.map((resource) => [resource, 'idle']));
  },
);
