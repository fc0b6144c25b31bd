import { Pool, TimeoutError } from '@weir/pool';
import { expect, test, vi } from 'vitest';
import {
  advance,
  boom,
  collect,
  flush,
  never,
  noop,
  numberedWorkers,
  range,
  setUp,
  sleep,
  throwing,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

test('the minimum starts at once, more start on demand, and idle ones retire', async () => {
  const { worker, created, destroyed } = numberedWorkers();
  const pool = new Pool({ worker, minWorkers: 1, maxWorkers: 3 });
  const scale = collect(pool, 'scale');
  await flush();
  expect(created).toEqual([1]);
  range(9).forEach(() => pool.run(() => sleep(10)));
  await advance(10_029);
  expect([created, destroyed]).toEqual([[1, 2, 3], []]);
  expect(pool.stats()).toMatchObject({ workers: 3, idleWorkers: 3 });
  await advance(1000);
  expect(pool.stats()).toMatchObject({ workers: 1, idleWorkers: 1 });
  expect(scale.slice(-4)).toEqual([2, 3, 2, 1].map((workers) => ({ workers, limit: 3 })));
  pool.minWorkers = 3;
  await flush();
  expect(pool.stats().workers).toBe(3);
});

test('tasks that come one at a time share a worker, also after one throws', async () => {
  const pool = new Pool({ worker: numberedWorkers().worker });
  await expect(pool.run(throwing(boom))).rejects.toBe(boom);
  expect(await pool.run(({ resource, workerId }) => [resource, workerId])).toEqual([1, 1]);
});

test('the resource of a cancelled attempt is destroyed when that ends, not before', async () => {
  const { worker, destroyed } = numberedWorkers();
  const { add, contexts, finish } = setUp({ worker });
  const task = add('a');
  add('b');
  await flush();
  task.cancel();
  await advance(100);
  expect(destroyed).toEqual([]);
  await finish('a');
  expect([destroyed, contexts.b.resource]).toEqual([[1], 2]);
});

test('maxWorkers counts workers that are being created or destroyed', async () => {
  let live = 0;
  let peak = 0;
  const worker = {
    create: () => ((peak = Math.max(peak, ++live)), sleep(5)),
    destroy: () => sleep(50).then(() => live--),
    maxUses: 1,
  };
  const pool = new Pool({ worker, maxWorkers: 2 });
  range(10).forEach(() => pool.run(noop));
  await advance(1000);
  expect([peak, live, pool.stats().succeeded]).toEqual([2, 0, 10]);
});

test('a task that lands as the last idle worker is being destroyed runs', async () => {
  const destroy = vi.fn(() => sleep(100));
  const pool = new Pool({
    worker: numberedWorkers({ destroy }).worker,
    maxWorkers: 1,
    idleTimeout: 10,
  });
  await pool.run(noop);
  await advance(50);
  expect(destroy).toHaveBeenCalledOnce();
  const view = track(pool.run(({ resource }) => resource));
  await advance(100);
  expect(view.value).toBe(2);
});

test.each([
  ['at once', (resource) => resource !== 1],
  ['later', async (resource) => resource !== 1],
])('a resource that fails validation %s is replaced', async (_, validate) => {
  const pool = new Pool({ worker: numberedWorkers({ validate }).worker, maxWorkers: 1 });
  const resources = await Promise.all(range(3).map(() => pool.run(({ resource }) => resource)));
  expect(resources).toEqual([1, 2, 2]);
});

test('with no worker by acquireTimeout, queued tasks fail with the cause; then it recovers', async () => {
  const create = vi.fn(throwing(boom));
  const pool = new Pool({ worker: { create, acquireTimeout: 1000 }, maxWorkers: 1 });
  const errors = collect(pool, 'error');
  const views = range(3).map(() => track(pool.run(noop)));
  await advance(1000);
  for (const { error } of views) {
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error.cause).toBe(boom);
  }
  expect(errors).toEqual(create.mock.calls.map(() => boom));
  expect(errors.length).toBeLessThan(30);
  create.mockImplementation(() => 'up');
  await advance(60_000);
  expect(await pool.run(({ resource }) => resource)).toBe('up');
});

test('while one worker lives, a failing create fails no task', async () => {
  const create = vi.fn(throwing(boom)).mockReturnValueOnce('only');
  const { pool, run, finish } = setUp({ worker: { create, acquireTimeout: 100 }, maxWorkers: 2 });
  pool.on('error', noop);
  run('a');
  const second = run('b');
  await advance(1000);
  await finish('a');
  await finish('b');
  expect(second.value).toBe('b');
});

test('a create error that is not retryable fails queued tasks at once', async () => {
  const fatal = Object.assign(new Error('bad password'), { retryable: false });
  const pool = new Pool({ worker: { create: throwing(fatal) } });
  pool.on('error', noop);
  await expect(pool.run(noop)).rejects.toBe(fatal);
});

test('a worker that arrives after its task was cancelled, or after close, is not lost', async () => {
  const { worker, destroyed } = numberedWorkers({ create: () => sleep(100).then(() => 'late') });
  const pool = new Pool({ worker });
  const task = pool.trySubmit(noop);
  await advance(10);
  task.cancel();
  const closing = track(pool.close());
  await advance(100);
  expect([destroyed, closing.state]).toEqual([['late'], 'fulfilled']);
});

test('workerStats shows what each worker is doing and has done', async () => {
  const { pool, add, fail, finish } = setUp({ maxWorkers: 3 });
  const [a, b] = [add('a'), add('b'), add('c')];
  b.cancel();
  await finish('c');
  add('d');
  await fail('d');
  expect(pool.workerStats()).toEqual([
    { id: 1, state: 'running', task: a, succeeded: 0, failed: 0 },
    { id: 2, state: 'stopping', task: b, succeeded: 0, failed: 0 },
    { id: 3, state: 'idle', task: undefined, succeeded: 1, failed: 1 },
  ]);
});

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
