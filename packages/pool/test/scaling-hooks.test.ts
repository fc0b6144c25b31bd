import { Pool, TimeoutError } from '@weir/pool';
import { expect, test, vi } from 'vitest';
import { advance, boom, collect, noop, range, setUp, throwing, useFakeTime } from './helpers.js';

useFakeTime();

test('each pool makes its own instance, with bounds of at least 1', () => {
  const scaling = vi.fn(() => ({ initial: 0 }));
  const pools = [new Pool({ scaling }), new Pool({ scaling, minWorkers: 2, maxWorkers: 5 })];
  expect(scaling.mock.calls).toEqual([[{ min: 1, max: 16 }], [{ min: 2, max: 5 }]]);
  expect(pools.map((pool) => pool.limit)).toEqual([1, 2]);
});

test('onSample gets the run time and outcome of each attempt but the cancelled', async () => {
  const onSample = vi.fn();
  const { pool, add, fail, finish } = setUp({
    maxWorkers: 9,
    paused: true,
    scaling: () => ({ initial: 4, onSample }),
  });
  const [cancelled] = [add('cancelled'), add('good'), add('bad'), add('slow', { runTimeout: 30 })];
  await advance(500);
  pool.resume();
  await advance(10);
  await finish('good');
  cancelled.cancel();
  await finish('cancelled');
  await advance(10);
  await fail('bad');
  await advance(10);
  await finish('slow');
  expect(onSample.mock.calls.flat()).toEqual([
    { duration: 10, outcome: 'success', running: 4, limit: 4 },
    { duration: 20, outcome: 'failure', error: boom, running: 2, limit: 4 },
    { duration: 30, outcome: 'timeout', error: expect.any(TimeoutError), running: 1, limit: 4 },
  ]);
});

test('a number from a hook is the new limit, clamped, and takes effect at once', async () => {
  const answers = [3, undefined, 100, -5];
  const onTick = vi.fn(() => answers.shift());
  const { pool, run, started } = setUp({
    maxWorkers: 5,
    scaling: () => ({ initial: 1, interval: 100, onTick }),
  });
  const scale = collect(pool, 'scale');
  range(9).forEach((name) => run(name));
  await advance(100);
  expect(onTick.mock.calls).toEqual([[{ limit: 1, running: 1, queued: 8, saturated: true }]]);
  expect(started).toHaveLength(3);
  await advance(300);
  expect([pool.limit, started.length]).toEqual([1, 5]);
  expect(scale.at(-1)).toEqual({ workers: 5, limit: 1 });
});

test('saturated tells of any moment since the last tick', async () => {
  const onTick = vi.fn();
  const pool = new Pool({ scaling: () => ({ initial: 1, onTick }) });
  await pool.run(noop);
  await advance(2000);
  expect(onTick.mock.calls.map(([load]) => load.saturated)).toEqual([true, false]);
});

test('resizing clamps the limit, and does not otherwise move it', () => {
  const pool = new Pool({ scaling: () => ({ initial: 8 }) });
  const limits = [{ maxWorkers: 4 }, { maxWorkers: 20 }, { minWorkers: 6 }].map(
    (size) => Object.assign(pool, size).limit,
  );
  expect(limits).toEqual([4, 4, 6]);
});

test.each([
  ['throws', throwing(boom)],
  ['returns NaN', () => NaN],
])('a hook that %s emits error, and harms no task', async (_, onSample) => {
  const pool = new Pool({ scaling: () => ({ initial: 2, onSample }) });
  const errors = collect(pool, 'error');
  expect(await pool.run(() => 'fine')).toBe('fine');
  expect([errors.length, pool.limit]).toEqual([1, 2]);
});

test('ticks stop after 100 idle ones, resume with work, and end at close', async () => {
  const onTick = vi.fn();
  const { pool, run, finish } = setUp({ scaling: () => ({ initial: 1, interval: 10, onTick }) });
  await advance(5000);
  expect([onTick.mock.calls.length, vi.getTimerCount()]).toEqual([100, 0]);
  run('a');
  await advance(5000);
  expect(onTick).toHaveBeenCalledTimes(600);
  await finish('a');
  await pool.close();
  expect(vi.getTimerCount()).toBe(0);
});
