import { AsyncLocalStorage } from 'node:async_hooks';
import { QueueFullError, ResourcePool, TimeoutError } from '@weir/resource-pool';
import { expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  captureUncaught,
  defer,
  flush,
  track,
  useFakeTime,
} from '../../../test/support/index.js';
import { acquireMany, manual, numbers, warm } from './helpers.js';

useFakeTime();

test('the resource released last is reused first', async () => {
  const { pool } = numbers();
  await warm(pool, 3);
  expect(await pool.use((resource) => resource)).toBe(3);
  expect(pool.stats()).toMatchObject({ size: 3, idle: 3, leased: 0, created: 3 });
});

test('waiters are served by priority, then arrival, and nobody slips in', async () => {
  const { pool } = numbers({ max: 1 });
  const held = await pool.acquire();
  const order = [];
  const calls = [0, 1, 0, 1].map((priority, i) => pool.use(() => order.push(i), { priority }));
  held.release();
  expect(pool.tryAcquire({ create: true })).toBeUndefined();
  await Promise.all(calls);
  expect(order).toEqual([1, 3, 0, 2]);
});

test('a second release or destroy does not take the resource from its next borrower', async () => {
  const { pool, destroyed } = numbers({ max: 1 });
  const first = await pool.acquire();
  first[Symbol.dispose]();
  await pool.acquire();
  first.release();
  first.destroy();
  expect(pool.stats()).toMatchObject({ leased: 1, idle: 0 });
  expect(destroyed).toEqual([]);
});

test('use releases when fn fails, and passes on whatever it threw', async () => {
  const { pool } = numbers();
  await expect(pool.use(() => Promise.reject(undefined))).rejects.toBeUndefined();
  await expect(pool.use(() => JSON.parse('{'))).rejects.toThrow(SyntaxError);
  expect(pool.stats()).toMatchObject({ size: 1, idle: 1 });
});

test('once fn has started, neither abort nor timeout settles use', async () => {
  const { pool } = numbers();
  const controller = new AbortController();
  const work = defer();
  const call = track(pool.use(() => work.promise, { signal: controller.signal, timeout: 5 }));
  await flush();
  controller.abort();
  await advance(10);
  work.resolve('done');
  await flush();
  expect(call.value).toBe('done');
});

test('resources may be any value, and equal', async () => {
  const pool = new ResourcePool({ create: () => undefined, max: 2 });
  const [first, second] = await acquireMany(pool, 2);
  first.destroy();
  second.release();
  expect(pool.stats()).toMatchObject({ size: 1, idle: 1, destroyed: 1 });
  expect(pool.tryAcquire()).toHaveProperty('resource', undefined);
});

test('waits that timed out leave nothing behind, and give the counts', async () => {
  const { pool } = numbers({ max: 1, acquireTimeout: 50 });
  const held = await pool.acquire();
  const waits = Array.from({ length: 1000 }, () => track(pool.acquire()));
  await advance(50);
  held.release();
  expect(pool.stats().waiting).toBe(0);
  expect(pool.tryAcquire().resource).toBe(1);
  expect(waits.every(({ error }) => error instanceof TimeoutError)).toBe(true);
  expect(waits[0].error.message).toContain('size 1 of 1, 1 leased');
});

test("a call's timeout overrides acquireTimeout, even past 2^31", async () => {
  const { pool } = numbers({ max: 1, acquireTimeout: 5 });
  await pool.acquire();
  const wait = track(pool.acquire({ timeout: 2 ** 32 }));
  await advance(2 ** 32 - 1);
  expect(wait.state).toBe('pending');
  await advance(1);
  expect(wait.error).toBeInstanceOf(TimeoutError);
});

test('timeout 0 succeeds only without waiting, and an aborted signal never does', async () => {
  const { pool } = numbers({ max: 1 });
  const held = await pool.acquire({ timeout: 0 });
  await expect(pool.acquire({ timeout: 0 })).rejects.toThrow(TimeoutError);
  held.release();
  await expect(pool.acquire({ signal: AbortSignal.abort('no') })).rejects.toBe('no');
});

test('a shared signal has one listener, and its abort serves none of its waiters', async () => {
  const { pool } = numbers({ max: 1 });
  const controller = new AbortController();
  const { signal } = controller;
  const held = await pool.acquire();
  signal.addEventListener('abort', () => held.release(), { once: true });
  const waits = Array.from({ length: 5000 }, () => track(pool.acquire({ signal })));
  expect(abortListeners(signal)).toBe(2);
  controller.abort('stop');
  await flush();
  expect(waits.every(({ error }) => error === 'stop')).toBe(true);
  expect(abortListeners(signal)).toBe(0);
  expect(pool.stats()).toMatchObject({ idle: 1, waiting: 0 });
});

test('a waiter that was granted keeps its lease through an abort in the same tick', async () => {
  const { pool } = numbers({ max: 1 });
  const controller = new AbortController();
  const held = await pool.acquire();
  const wait = pool.acquire({ signal: controller.signal });
  held.release();
  controller.abort();
  expect((await wait).resource).toBe(1);
});

test('maxWaiting refuses only callers for whom nothing can be opened', async () => {
  const { pool } = numbers({ create: async () => 1, max: 2, maxWaiting: 0 });
  const calls = [1, 2, 3].map(() => track(pool.acquire()));
  await flush();
  expect(calls.map(({ state }) => state)).toEqual(['fulfilled', 'fulfilled', 'rejected']);
  expect(calls[2].error).toBeInstanceOf(QueueFullError);
});

test('tryAcquire creates only when asked, and a synchronous create needs no timer', () => {
  const { pool } = numbers({ max: 1 });
  expect(pool.tryAcquire()).toBeUndefined();
  expect(pool.tryAcquire({ create: true }).resource).toBe(1);
  expect(pool.tryAcquire({ create: true })).toBeUndefined();
  expect(vi.getTimerCount()).toBe(0);
});

test('a slow create started by tryAcquire serves the next acquire, or is pooled', async () => {
  const create = manual();
  const { pool } = numbers({ create });
  expect(pool.tryAcquire({ create: true })).toBeUndefined();
  const wait = pool.acquire();
  expect(create.calls).toHaveLength(1);
  create.calls[0].resolve('a');
  expect((await wait).resource).toBe('a');
  pool.tryAcquire({ create: true });
  create.calls[1].resolve('b');
  await flush();
  expect(pool.stats()).toMatchObject({ idle: 1, leased: 1 });
});

test('acquiring and releasing an idle resource sets no timer', async () => {
  const { pool } = numbers();
  await warm(pool, 1);
  // Not a spy: restoring all mocks in a later file would bring this fake timer back.
  const fake = globalThis.setTimeout;
  const counted = (globalThis.setTimeout = vi.fn(fake));
  for (let i = 0; i < 100; i++) pool.tryAcquire().release();
  globalThis.setTimeout = fake;
  expect(counted).not.toHaveBeenCalled();
});

test('a long line of synchronous borrowers does not overflow the stack', async () => {
  const { pool } = numbers({ max: 1, maxUses: 1 });
  const results = await Promise.all(Array.from({ length: 10_000 }, () => pool.use((n) => n)));
  expect(results.at(-1)).toBe(10_000);
});

test("fn sees its caller's context, and the hooks see the constructor's", async () => {
  const storage = new AsyncLocalStorage();
  const seen = new Set();
  const hook = (name) => () => Boolean(seen.add(`${name} in ${storage.getStore()}`));
  const hooks = { create: hook('create'), validate: hook('validate'), destroy: hook('destroy') };
  const pool = storage.run('owner', () => new ResourcePool({ ...hooks, max: 1 }));
  const calls = ['a', 'b'].map((id) => storage.run(id, () => pool.use(() => storage.getStore())));
  expect(await Promise.all(calls)).toEqual(['a', 'b']);
  await storage.run('closer', () => pool.close());
  expect([...seen]).toEqual(['create in owner', 'validate in owner', 'destroy in owner']);
});

test('listeners see updated counts, and may re-enter the pool or throw', async () => {
  const uncaught = captureUncaught();
  const { pool } = numbers({ max: 1 });
  const seen = [];
  pool.on('create', () => seen.push(pool.stats().created));
  pool.on('destroy', () => {
    seen.push(pool.stats().size, pool.tryAcquire({ create: true }).resource);
    throw 'listener';
  });
  (await pool.acquire()).destroy();
  await flush();
  expect(seen).toEqual([1, 2, 0, 2]);
  expect(uncaught).toEqual(['listener']);
  expect(pool.stats()).toMatchObject({ size: 1, leased: 1, created: 2, destroyed: 1 });
});
