import { ClosedError, forEach, map, mapSettled, Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import {
  advance,
  boom,
  countingSource,
  flush,
  numberedWorkers,
  range,
  setUp,
  sleep,
  throwing,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

test('items use its workers and its maxWorkers, and it stays open', async () => {
  const pool = new Pool({ maxWorkers: 20, worker: numberedWorkers().worker });
  const view = track(map(range(40), (_, { resource }) => sleep(5).then(() => resource), { pool }));
  await advance(10);
  expect([new Set(view.value).size, pool.state]).toEqual([20, 'running']);
});

test('raising maxWorkers starts more items at once', async () => {
  const { pool, work, started } = setUp();
  void forEach(range(9), work, { pool });
  await flush();
  pool.maxWorkers = 3;
  expect(started).toEqual([0, 1, 2]);
});

test.each([{ whenFull: 'reject' }, { whenFull: 'drop-oldest' }, { maxBlocked: 0 }])(
  'items block when it is full, even with %o',
  async (options) => {
    const { pool, run, finish } = setUp({ queueSize: 1, ...options });
    const others = [run('a'), run('b')];
    const source = countingSource(3);
    const view = track(map(source.items, (item) => item, { pool, concurrency: 3 }));
    expect([source.pulled, pool.stats().blocked]).toEqual([1, 1]);
    await finish('a');
    await finish('b');
    expect([view.value, others[1].value]).toEqual([[0, 1, 2], 'b']);
  },
);

test("a failure leaves the pool's other tasks alone", async () => {
  const { pool, run, contexts } = setUp({ maxWorkers: 2 });
  run('other');
  await expect(map(range(5), throwing(boom), { pool })).rejects.toBe(boom);
  expect(contexts.other.signal.aborted).toBe(false);
  expect(pool.stats()).toMatchObject({ running: 1, queued: 0, failed: 1 });
});

test.each([map, mapSettled])(
  'draining it ends %o with ClosedError, and aborts nothing',
  async (mapper) => {
    const { pool, work, contexts, finish } = setUp({ maxWorkers: 2 });
    const source = countingSource(Infinity);
    const view = track(mapper(source.items, work, { pool }));
    void pool.close();
    await finish(0);
    expect(contexts[1].signal.aborted).toBe(false);
    await finish(1);
    expect(view.error).toBeInstanceOf(ClosedError);
    expect(source.closed).toBe(true);
  },
);

test('no item starts after an abort, even if an earlier listener frees a worker', async () => {
  const { pool, work, started } = setUp({ paused: true });
  const controller = new AbortController();
  controller.signal.addEventListener('abort', () => pool.resume());
  const view = track(map(range(3), work, { pool, signal: controller.signal }));
  controller.abort(boom);
  await flush();
  expect([started, view.error]).toEqual([[], boom]);
});

test('maps nest on one worker when the outer item parks', async () => {
  const pool = new Pool({ maxWorkers: 1 });
  const inner = (length, { park }) => park(map(range(length), (item) => item, { pool }));
  expect(await map([1, 2], inner, { pool })).toEqual([[0], [0, 1]]);
});

test("an item of another key gets the worker that someone else's task frees", async () => {
  const { pool, run, started, finish, work } = setUp({ maxWorkers: 2, maxPerKey: 1 });
  run('slow', { key: 'a' });
  run('quick');
  void map(['a', 'b'], work, { pool, each: (key) => ({ key }) });
  await finish('quick');
  expect(started).toEqual(['slow', 'quick', 'b']);
});
