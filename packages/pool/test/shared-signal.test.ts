import { map, Pool, TaskGroup } from '@weir/pool';
import { expect, test, vi } from 'vitest';
import { flush, never, noop } from './helpers.js';

const delivery = { job: 1, ack: noop, fail: noop, requeue: noop };

test.each([
  ['a map', (pool, signal, fn) => map([1], fn, { pool, signal }).catch(noop)],
  ['a group', (pool, signal, fn) => new TaskGroup({ pool, signal }).spawn(fn)],
  [
    'a consumer',
    (pool, signal, fn) => {
      const next = vi.fn(never).mockResolvedValueOnce(delivery);
      // It asks while there is room, and its job arrives when there is none.
      pool.maxWorkers = 2;
      pool.consume({ next }, fn, { signal });
      pool.maxWorkers = 1;
    },
  ],
])('%s starts nothing when an earlier listener of its signal makes room', async (_, queue) => {
  const pool = new Pool({ maxWorkers: 1 });
  void pool.run(never);
  const controller = new AbortController();
  const fn = vi.fn();
  controller.signal.addEventListener('abort', () => (pool.maxWorkers = 2));
  void queue(pool, controller.signal, fn);
  await flush();
  expect(pool.stats().queued).toBe(1);
  controller.abort();
  await flush();
  expect(fn).not.toHaveBeenCalled();
  expect(pool.stats().cancelled).toBe(1);
});
