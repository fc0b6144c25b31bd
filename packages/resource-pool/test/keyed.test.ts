import { AsyncLocalStorage } from 'node:async_hooks';
import { ClosedError, KeyedResourcePool } from '@weir/resource-pool';
import { expect, test, vi } from 'vitest';
import { advance, flush, track, useFakeTime } from '../../../test/support/index.js';
import { acquireMany, manual, warm } from './helpers.js';

useFakeTime();

function named(options = {}) {
  let next = 0;
  const pool = new KeyedResourcePool({ create: (key) => `${key}${++next}`, ...options });
  const destroyed = [];
  pool.on('destroy', ({ resource }) => destroyed.push(resource));
  return { pool, destroyed };
}

test('each key has its own resources and its own limit', async () => {
  const { pool } = named({ maxPerKey: 1 });
  const held = await pool.acquire('a');
  const second = track(pool.acquire('a'));
  expect(await pool.use('b', (resource) => resource)).toBe('b2');
  held.release();
  await flush();
  expect(second.value.resource).toBe('a1');
  expect(pool.keys()).toEqual(['a', 'b']);
  expect(pool.stats()).toMatchObject({ size: 2, idle: 1, leased: 1, minLoad: 0, maxLoad: 1 });
});

test('a key takes the place of the longest idle resource, once that is destroyed', async () => {
  const destroy = manual();
  const { pool, destroyed } = named({ max: 3, destroy });
  for (const key of 'abca') {
    await warm(pool.get(key), 1);
    await advance(1);
  }
  const wait = track(pool.acquire('d'));
  await flush();
  expect(pool.stats()).toMatchObject({ size: 3, created: 3, waiting: 1 });
  destroy.calls[0].resolve();
  await flush();
  expect(wait.value.resource).toBe('d4');
  expect(destroyed).toEqual(['b2']);
  expect(pool.keys()).toEqual(['a', 'c', 'd']);
});

test('a key with a long line does not starve another', async () => {
  const { pool } = named({ max: 1 });
  const order = [];
  await Promise.all([...'aaaabc'].map((key) => pool.use(key, () => order.push(key))));
  expect(order.join('')).toBe('abcaaa');
});

test('two busy keys settle on equal shares, and then replace nothing', async () => {
  const { pool } = named({ max: 4 });
  const work = () => new Promise((resolve) => setTimeout(resolve, 10));
  for (const key of 'ab') for (let i = 0; i < 100; i++) pool.use(key, work);
  await advance(200);
  expect([pool.get('a').stats().size, pool.get('b').stats().size]).toEqual([2, 2]);
  expect(pool.stats().destroyed).toBe(2);
});

test('keys do not pile up, however their calls end', async () => {
  const { pool } = named({ max: 5, create: (key) => (key === 'dead' ? Promise.reject(1) : key) });
  pool.on('error', () => {});
  for (let key = 0; key < 2000; key++) await pool.use(key, () => {});
  expect(pool.keys()).toHaveLength(5);
  pool.get('never used');
  pool.tryAcquire('missed');
  track(pool.use('bad call', null));
  track(pool.acquire('aborted', { signal: AbortSignal.abort() }));
  track(pool.acquire('dead'));
  await advance(30_000);
  expect(pool.keys()).toEqual([]);
  expect(pool.stats()).toMatchObject({ size: 0, created: 2000, destroyed: 2000 });
  expect(vi.getTimerCount()).toBe(0);
});

test('what get returned still shares the limit after its key was dropped', async () => {
  const { pool } = named({ maxPerKey: 1 });
  const kept = pool.get('a');
  (await kept.acquire()).destroy();
  expect(pool.keys()).toEqual([]);
  await pool.acquire('a');
  expect(kept.tryAcquire({ create: true })).toBeUndefined();
});

test('a late resource for a dropped key is destroyed', async () => {
  const create = manual();
  const { pool, destroyed } = named({ create, createTimeout: 10, acquireTimeout: 5 });
  pool.on('error', () => {});
  track(pool.acquire('a'));
  await advance(10);
  create.calls[0].resolve('late');
  await flush();
  expect([destroyed, pool.keys()]).toEqual([['late'], []]);
});

test('delete closes one key, whose leases count toward max until they return', async () => {
  const { pool } = named({ max: 1 });
  const held = await pool.acquire('a');
  const [before, deleted] = [pool.acquire('a'), pool.delete('a')].map(track);
  const after = track(pool.acquire('a'));
  await flush();
  expect(before.error).toBeInstanceOf(ClosedError);
  expect([deleted.state, after.state]).toEqual(['pending', 'pending']);
  held.release();
  await flush();
  expect([deleted.state, after.value.resource]).toEqual(['fulfilled', 'a2']);
  expect(pool.keys()).toEqual(['a']);
});

test('close waits for every key, deleted ones too, and opens nothing more', async () => {
  const { pool } = named({ max: 2 });
  const leases = await acquireMany(pool.get('a'), 2);
  pool.delete('a');
  const calls = [pool.acquire('b'), pool.close(), pool.acquire('c'), pool.use('c', () => {})];
  const [waiter, closed, ...later] = calls.map(track);
  leases[0].release();
  await flush();
  for (const { error } of [waiter, ...later]) expect(error).toBeInstanceOf(ClosedError);
  expect(closed.state).toBe('pending');
  leases[1].release();
  await flush();
  expect(closed.state).toBe('fulfilled');
  expect(pool.stats()).toMatchObject({ created: 2, destroyed: 2 });
});

test("hooks get the key and the constructor's context, and events carry the key", async () => {
  const storage = new AsyncLocalStorage();
  const [destroy, validate, onLeak] = [vi.fn(), vi.fn(() => false), vi.fn()];
  const options = { create: () => storage.getStore(), destroy, validate, leakTimeout: 5 };
  const { pool } = storage.run('owner', () => named(options));
  pool.on('leak', onLeak);
  await storage.run('caller', () => warm(pool.get('a'), 1));
  await pool.acquire('a');
  await advance(5);
  expect([...validate.mock.calls, ...destroy.mock.calls]).toEqual(Array(2).fill(['owner', 'a']));
  expect(onLeak.mock.calls).toEqual([[{ key: 'a', resource: 'owner', error: expect.any(Error) }]]);
});
