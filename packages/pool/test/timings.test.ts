import { Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import { advance, range, sleep, useFakeTime } from './helpers.js';

useFakeTime();

test('timings gives percentiles of wait and run time', async () => {
  const pool = new Pool({ timings: true, maxWorkers: 100, paused: true });
  expect(pool.timings().run).toMatchObject({ count: 0, min: 0, mean: 0, p99: 0 });
  range(100).forEach((index) => pool.run(() => sleep(index + 1)));
  await advance(40);
  pool.resume();
  await advance(100);
  const { wait, run } = pool.timings();
  expect(wait).toMatchObject({ count: 100, min: 40, p50: 40, max: 40 });
  expect(run).toMatchObject({ count: 100, min: 1, mean: 50.5, max: 100 });
  for (const rank of [50, 90, 95, 99])
    expect(Math.abs(run[`p${rank}`] / rank - 1)).toBeLessThan(0.02);
});
