import { AsyncLocalStorage } from 'node:async_hooks';
import { CancelledError, ClosedError, Pool, TaskGroup, TimeoutError } from '@weir/pool';
import { expect, test } from 'vitest';
import {
  abortListeners,
  advance,
  boom,
  flush,
  heldWork,
  noop,
  range,
  setUp,
  throwing,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

function setUpGroup(options) {
  const group = new TaskGroup(options);
  const held = heldWork();
  const spawn = (name, taskOptions) => track(group.spawn(held.task(name), taskOptions));
  return { ...held, group, spawn };
}

test('spawn resolves when the task starts, and results are in spawn order', async () => {
  const { group, spawn, started, finish } = setUpGroup({ concurrency: 2 });
  const spawns = [spawn('a'), spawn('b'), spawn('c'), spawn('urgent', { priority: 1 })];
  const all = track(group.wait());
  await finish('b');
  expect(spawns.map(({ state }) => state)).toEqual([
    'fulfilled',
    'fulfilled',
    'pending',
    'fulfilled',
  ]);
  for (const name of ['urgent', 'c', 'a']) await finish(name);
  expect(started).toEqual(['a', 'b', 'urgent', 'c']);
  expect([all.value, group.signal.aborted]).toEqual([['a', 'b', 'c', 'urgent'], false]);
});

test('wait covers tasks spawned meanwhile, and an empty group is done', async () => {
  const group = new TaskGroup({ concurrency: 1 });
  expect(await group.wait()).toEqual([]);
  const countDown = (n) => async () => {
    await null;
    if (n > 0) void group.spawn(countDown(n - 1));
    return n;
  };
  void group.spawn(countDown(2));
  expect(await group.wait()).toEqual([2, 1, 0]);
});

test('the first failure aborts the running, skips the rest, and waits', async () => {
  const { group, spawn, started, contexts, fail } = setUpGroup({ concurrency: 2 });
  const spawns = [spawn('a'), spawn('b'), spawn('c')];
  const all = track(group.wait());
  await fail('b');
  spawns.push(spawn('later'));
  expect([all.state, group.signal.reason, contexts.a.signal.reason]).toEqual([
    'pending',
    boom,
    boom,
  ]);
  await fail('a', 'second');
  expect([all.error, started]).toEqual([boom, ['a', 'b']]);
  for (const { state } of spawns) expect(state).toBe('fulfilled');
  expect(await group.waitSettled()).toEqual(Array(4).fill({ status: 'rejected', reason: boom }));
});

test("continue runs everything, and a bad argument is that task's failure", async () => {
  const group = new TaskGroup({ whenFailed: 'continue' });
  await group.spawn(throwing(boom));
  await group.spawn('not a function');
  void group.spawn(() => 'ok', { id: 'twin' });
  await group.spawn(noop, { id: 'twin' });
  const errors = [boom, expect.any(TypeError), expect.any(TypeError)];
  await expect(group.wait()).rejects.toMatchObject({ name: 'AggregateError', errors });
  expect((await group.waitSettled())[2]).toEqual({ status: 'fulfilled', value: 'ok' });
});

test.each([
  ['cancel()', (group) => group.cancel(), expect.any(CancelledError)],
  ['cancel(reason)', (group) => group.cancel(boom), boom],
  ['its signal', (_, controller) => controller.abort(boom), boom],
])('after %s, wait rejects with the reason once the running end', async (_, cancel, reason) => {
  const controller = new AbortController();
  const { signal } = controller;
  const { group, spawn, started, finish } = setUpGroup({
    concurrency: 1,
    signal,
    whenFailed: 'continue',
  });
  spawn('a');
  spawn('b');
  cancel(group, controller);
  const all = track(group.wait());
  await flush();
  expect(all.state).toBe('pending');
  await finish('a');
  expect([all.error, group.signal.reason, started]).toEqual([reason, reason, ['a']]);
  expect(abortListeners(signal)).toBe(0);
});

test("a task's own signal takes it out of the group's line at once", async () => {
  const { spawn, started, finish } = setUpGroup({ concurrency: 1, whenFailed: 'continue' });
  const controller = new AbortController();
  spawn('a');
  const skipped = spawn('b', { signal: controller.signal });
  spawn('c');
  controller.abort();
  await flush();
  expect(skipped.state).toBe('fulfilled');
  await finish('a');
  expect(started).toEqual(['a', 'c']);
});

test.each([
  ['queueTimeout', Infinity],
  ['submitTimeout', 0],
])(
  '%s counts from spawn, across the wait for the group and for the pool',
  async (option, queueSize) => {
    const pool = new Pool({ queueSize });
    const { group, spawn, finish } = setUpGroup({ pool, concurrency: 1 });
    spawn('a');
    spawn('b', { [option]: 100 });
    const all = track(group.wait());
    await advance(60);
    pool.pause();
    await finish('a');
    await advance(39);
    expect(all.state).toBe('pending');
    await advance(1);
    expect(all.error).toBeInstanceOf(TimeoutError);
  },
);

test('delay counts from spawn', async () => {
  const { spawn, started, finish } = setUpGroup({ concurrency: 1 });
  spawn('a');
  spawn('b', { delay: 100 });
  await advance(60);
  await finish('a');
  await advance(39);
  expect(started).toEqual(['a']);
  await advance(1);
  expect(started).toEqual(['a', 'b']);
});

test('a task sees the async context of its spawn', async () => {
  const storage = new AsyncLocalStorage();
  const group = new TaskGroup({ concurrency: 1 });
  for (const store of range(3))
    void storage.run(store, () => group.spawn(() => storage.getStore()));
  expect(await group.wait()).toEqual([0, 1, 2]);
});

test('closing the shared pool settles the group', async () => {
  const { pool, task, finish } = setUp();
  const group = new TaskGroup({ pool });
  for (const name of range(3)) void group.spawn(task(name));
  void pool.close();
  await finish(0);
  await expect(group.wait()).rejects.toBeInstanceOf(ClosedError);
});

test('in a draining pool, one cancelled task is a failure like any other', async () => {
  const pool = new Pool();
  const controller = new AbortController();
  const { group, spawn, contexts } = setUpGroup({ pool });
  spawn('a', { signal: controller.signal });
  spawn('b');
  void pool.close();
  controller.abort(boom);
  expect([group.signal.reason, contexts.b.signal.reason]).toEqual([boom, boom]);
});

test('a task refused by a draining pool aborts no other, though cancel still does', async () => {
  const pool = new Pool();
  const { group, spawn, contexts } = setUpGroup({ pool });
  spawn('a');
  void pool.close();
  spawn('refused');
  expect(contexts.a.signal.aborted).toBe(false);
  group.cancel(boom);
  expect(contexts.a.signal.reason).toBe(boom);
});

test('a failure aborts the others even after a draining pool has refused a task', async () => {
  const pool = new Pool();
  const controller = new AbortController();
  const { group, spawn, contexts } = setUpGroup({ pool });
  spawn('a', { signal: controller.signal });
  spawn('b');
  void pool.close();
  spawn('refused');
  spawn('skipped');
  expect(contexts.b.signal.aborted).toBe(false);
  controller.abort(boom);
  expect(contexts.b.signal.reason).toBe(boom);
  expect(group.signal.reason).toBeInstanceOf(ClosedError);
});

test('no task starts after an abort, even if an earlier listener frees a worker', async () => {
  const pool = new Pool({ paused: true });
  const controller = new AbortController();
  controller.signal.addEventListener('abort', () => pool.resume());
  const { group, spawn, started } = setUpGroup({ pool, signal: controller.signal });
  spawn('a');
  controller.abort(boom);
  await expect(group.wait()).rejects.toBe(boom);
  expect(started).toEqual([]);
});

test("raising the pool's maxWorkers starts more tasks at once", () => {
  const pool = new Pool({ maxWorkers: 1 });
  const { spawn, started } = setUpGroup({ pool });
  range(5).forEach((name) => spawn(name));
  pool.maxWorkers = 3;
  expect(started).toEqual([0, 1, 2]);
});

test('a long line of tasks that cannot be accepted overflows no stack', async () => {
  const { pool, task, finish } = setUp();
  const group = new TaskGroup({ pool, whenFailed: 'continue' });
  void group.spawn(task('first'));
  pool.pause();
  pool.trySubmit(noop, { id: 'taken' });
  for (let count = 0; count < 5000; count++) void group.spawn(noop, { id: 'taken' });
  await finish('first');
  expect(await group.waitSettled()).toHaveLength(5001);
});

test.each([
  [true, ['first', 'b1', 'a1', 'a2']],
  [false, ['first', 'a2', 'b1', 'a1']],
])('with keepOrder: %s, tasks that wait in the group start as %j', async (keepOrder, expected) => {
  const group = new TaskGroup({ pool: new Pool({ keepOrder }), concurrency: 1 });
  const order = [];
  ['first', 'a1', 'b1', 'a2'].forEach((name, priority) => {
    void group.spawn(() => order.push(name), { key: name[0], priority });
  });
  await group.wait();
  expect(order).toEqual(expected);
});
