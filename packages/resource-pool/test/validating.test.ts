import { TimeoutError } from '@weir/resource-pool';
import { expect, test, vi } from 'vitest';
import { advance, flush, track, useFakeTime } from '../../../test/support/index.js';
import { manual, numbers, warm } from './helpers.js';

useFakeTime();

test('a resource is validated before each reuse, but not when new', async () => {
  const validate = vi.fn((resource) => resource !== 2);
  const { pool, destroyed } = numbers({ validate });
  await warm(pool, 2);
  expect(validate).not.toHaveBeenCalled();
  expect(pool.tryAcquire().resource).toBe(1);
  expect(destroyed).toEqual([[2, 'invalid']]);
});

test('a validate that always fails does not loop, even while min is refilled', async () => {
  const { pool } = numbers({ min: 2, validate: () => false });
  expect(pool.tryAcquire()).toBeUndefined();
  expect((await pool.acquire()).resource).toBe(5);
});

test.each([
  ['throws', () => JSON.parse('{'), SyntaxError],
  ['rejects', () => Promise.reject(new RangeError()), RangeError],
  ['hangs', () => new Promise(() => {}), TimeoutError],
])('a validate that %s loses no place, and its error is reported', async (_, validate, Kind) => {
  const { pool } = numbers({ validate, max: 1 });
  const onDestroy = vi.fn();
  pool.on('destroy', onDestroy);
  await warm(pool, 1);
  const wait = pool.acquire();
  await advance(5000);
  expect((await wait).resource).toBe(2);
  expect(onDestroy.mock.calls).toEqual([
    [{ resource: 1, reason: 'invalid', error: expect.any(Kind) }],
  ]);
});

test('a waiter that leaves during validation leaves the resource in the pool', async () => {
  const validate = manual();
  const { pool } = numbers({ validate, max: 1 });
  await warm(pool, 1);
  const wait = track(pool.acquire({ timeout: 1 }));
  await advance(1);
  expect(wait.state).toBe('rejected');
  expect(pool.stats()).toMatchObject({ size: 1, idle: 0, leased: 0 });
  validate.calls[0].resolve(true);
  await flush();
  expect(pool.stats()).toMatchObject({ size: 1, idle: 1 });
});

test('a validation begun by tryAcquire serves the acquire that follows', async () => {
  const validate = manual();
  const { pool } = numbers({ validate });
  await warm(pool, 2);
  expect(pool.tryAcquire({ create: true })).toBeUndefined();
  const wait = pool.acquire();
  validate.calls[0].resolve(true);
  expect((await wait).resource).toBe(2);
  expect(validate.calls).toHaveLength(1);
  expect(pool.stats().created).toBe(2);
});

test('the first validation to pass serves the first waiter', async () => {
  const validate = manual();
  const { pool } = numbers({ validate });
  await warm(pool, 2);
  const waits = [pool.acquire(), pool.acquire()].map(track);
  validate.calls[1].resolve(true);
  await flush();
  expect(waits.map(({ state }) => state)).toEqual(['fulfilled', 'pending']);
});

test('a released resource rescues a waiter whose validation hangs', async () => {
  const { pool } = numbers({ validate: (resource) => resource === 1 || new Promise(() => {}) });
  const held = await pool.acquire();
  await warm(pool, 1);
  const wait = pool.acquire();
  held.release();
  expect((await wait).resource).toBe(1);
});

test('a resource invalidated during validation is destroyed after it, and not lent', async () => {
  const validate = manual();
  const { pool, destroyed } = numbers({ validate });
  await warm(pool, 1);
  const wait = pool.acquire();
  pool.invalidate(1);
  expect(destroyed).toEqual([]);
  validate.calls[0].resolve(true);
  expect((await wait).resource).toBe(2);
  expect(destroyed).toEqual([[1, 'discarded']]);
});
