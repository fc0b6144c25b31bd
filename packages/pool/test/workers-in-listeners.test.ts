// Workers that come and go inside a listener.
import { Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import { useFakeTime } from '../../../test/support/index.js';

useFakeTime();

/** Retires the pool's one worker, and calls `listener` as that is announced. */
function whileScaling(options, listener) {
  let lastResource = 0;
  const destroyed = [];
  const worker = { create: () => ++lastResource, destroy: (resource) => destroyed.push(resource) };
  const pool = new Pool({ ...options, minWorkers: 1, worker });
  const unsubscribe = pool.on('scale', () => {
    unsubscribe();
    listener(pool);
  });
  pool.invalidate(1);
  return destroyed;
}

test('a resource that was created inside a listener can be invalidated there', () => {
  const destroyed = whileScaling({}, (pool) => {
    pool.minWorkers = 2;
    pool.invalidate(3);
  });
  expect(destroyed).toEqual([1, 3]);
});

test('the count of workers is true inside a listener that adds and replaces them', () => {
  const counts = [];
  whileScaling({ maxWorkers: 2 }, (pool) => {
    pool.minWorkers = 2;
    counts.push(pool.stats().workers);
    pool.invalidate(2);
    counts.push(pool.stats().workers);
  });
  expect(counts).toEqual([2, 2]);
});
