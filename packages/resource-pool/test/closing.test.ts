import { ClosedError, TimeoutError } from '@weir/resource-pool';
import { expect, test, vi } from 'vitest';
import { advance, flush, track, useFakeTime } from '../../../test/support/index.js';
import { manual, numbers, warm } from './helpers.js';

useFakeTime();

test('close rejects waiters and later callers, and waits for leases and destroys', async () => {
  const destroy = manual();
  const { pool } = numbers({ destroy, max: 1, maxLifetime: 1e6, leakTimeout: 1e6 });
  const held = await pool.acquire();
  const waits = [track(pool.acquire())];
  const closes = [pool.close(), pool[Symbol.asyncDispose]()].map(track);
  waits.push(track(pool.use(() => {})), track(pool.ready()));
  held.release();
  await flush();
  expect(waits.map(({ error }) => error)).toEqual(Array(3).fill(expect.any(ClosedError)));
  expect(pool.tryAcquire({ create: true })).toBeUndefined();
  expect(closes[0].state).toBe('pending');
  destroy.calls[0].resolve();
  await flush();
  expect(closes.map(({ state }) => state)).toEqual(['fulfilled', 'fulfilled']);
  expect(vi.getTimerCount()).toBe(0);
});

test('close aborts creates, waits for them, and reports only real failures', async () => {
  const create = manual();
  const { pool, destroyed, errors } = numbers({ create, min: 3 });
  const closed = track(pool.close());
  const { reason } = create.calls[0].argument.signal;
  expect(reason).toBeInstanceOf(ClosedError);
  create.calls[0].reject(reason);
  create.calls[1].reject('disk full');
  await flush();
  expect(closed.state).toBe('pending');
  create.calls[2].resolve('late');
  await flush();
  expect(closed.state).toBe('fulfilled');
  expect([destroyed, errors]).toEqual([[['late', 'closed']], ['disk full']]);
  expect(vi.getTimerCount()).toBe(0);
});

test('at its timeout close rejects, and closing goes on', async () => {
  const { pool, destroyed } = numbers();
  const held = await pool.acquire();
  const closed = track(pool.close({ timeout: 10 }));
  await advance(10);
  expect(closed.error).toBeInstanceOf(TimeoutError);
  held.release();
  expect(destroyed).toEqual([[1, 'closed']]);
  await pool.close({ timeout: 0 });
});

test('an aborted signal rejects close but still closes, and a bad option does not', async () => {
  const { pool } = numbers();
  await warm(pool, 1);
  await expect(pool.close({ timeout: -1 })).rejects.toThrow(RangeError);
  expect(pool.stats().size).toBe(1);
  await expect(pool.close({ signal: AbortSignal.abort('now') })).rejects.toBe('now');
  expect(pool.stats().size).toBe(0);
});

test('a create that resolves after its timeout and after close is still destroyed', async () => {
  const create = manual();
  const { pool } = numbers({ create, min: 1, createTimeout: 10 });
  const closed = pool.close();
  await advance(10);
  await closed;
  create.calls[0].resolve('late');
  await flush();
  expect(pool.stats()).toMatchObject({ size: 0, created: 1, destroyed: 1 });
});
