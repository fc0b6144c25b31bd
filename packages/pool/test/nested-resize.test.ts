import { Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import { flush, never } from './helpers.js';

test('a resize made by a hook outlasts the resize that ran the hook', async () => {
  let created = 0;
  function destroy() {
    pool.maxWorkers = 1;
    return created > 2 ? never() : undefined;
  }
  const pool = new Pool({
    minWorkers: 2,
    maxWorkers: 2,
    worker: { create: () => ++created, destroy, maxIdle: 0 },
  });
  pool.minWorkers = 0;
  await pool.run(() => {});
  // The third worker is still being destroyed, and fills the only place.
  void pool.run(() => {}).catch(() => {});
  await flush();
  expect(created).toBe(3);
  pool.clear();
});
