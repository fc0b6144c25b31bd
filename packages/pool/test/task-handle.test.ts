import { Pool, TimeoutError } from '@weir/pool';
import { expect, test } from 'vitest';
import {
  abortListeners,
  advance,
  boom,
  collect,
  noop,
  range,
  setUp,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

test('a task is found by its id until it settles, and then the id is free', async () => {
  const { pool, add, finish } = setUp();
  const task = add('a', { data: { page: 3 } });
  expect(pool.get('a')).toBe(task);
  expect(task.data).toEqual({ page: 3 });
  await expect(pool.run(noop, { id: 'a' })).rejects.toThrow(TypeError);
  await expect(pool.run(noop, { id: 'a', signal: AbortSignal.abort(boom) })).rejects.toBe(boom);
  expect(pool.get('a')).toBe(task);
  await finish('a');
  expect(pool.get('a')).toBeUndefined();
  expect(add('a').status).toBe('running');
});

test('tasks from run are listed too, with distinct ids that get finds', () => {
  const { pool, run } = setUp();
  range(3).forEach((name) => run(name));
  const tasks = pool.tasks();
  expect(tasks.map((task) => task.status)).toEqual(['queued', 'queued', 'running']);
  for (const task of tasks) expect(pool.get(task.id)).toBe(task);
});

test.each([undefined, 1])('writing priority moves a task (maxPerKey %s)', async (maxPerKey) => {
  const { add, started, finish } = setUp({ maxPerKey });
  const tasks = ['running', 'a', 'b', 'c'].map((name) => add(name, { key: name }));
  const positions = () => tasks.map((task) => task.position);
  expect(positions()).toEqual([-1, 0, 1, 2]);
  tasks[2].priority = 1;
  expect(positions()).toEqual([-1, 1, 0, 2]);
  tasks[2].priority = 0;
  expect(positions()).toEqual([-1, 0, 1, 2]);
  tasks[3].priority = 1;
  await finish('running');
  expect(started).toEqual(['running', 'c']);
});

test("one task's priority is not another's", () => {
  const pool = new Pool({ paused: true });
  const [a, b] = [pool.trySubmit(noop), pool.trySubmit(noop)];
  a.priority = 5;
  expect([a.priority, b.priority]).toEqual([5, 0]);
});

test('progress is readable and emitted, until the attempt is over', async () => {
  const { pool, add, contexts, finish } = setUp();
  const events = collect(pool, 'progress');
  const task = add('a');
  const { progress } = contexts.a;
  progress(0.5);
  await finish('a');
  progress(1);
  expect([task.progress, events]).toEqual([0.5, [{ task, value: 0.5 }]]);
});

test('giving up a wait does not cancel the task', async () => {
  const { add, finish } = setUp();
  const task = add('a');
  const controller = new AbortController();
  const { signal } = controller;
  const waits = [{ timeout: 10 }, { signal }, undefined].map((options) =>
    track(task.wait(options)),
  );
  controller.abort(boom);
  await advance(10);
  await finish('a');
  expect(waits).toMatchObject([
    { error: expect.any(TimeoutError) },
    { error: boom },
    { value: 'a' },
  ]);
  expect(await task.wait({ timeout: 0 })).toBe('a');
  await expect(task.wait({ signal })).rejects.toBe(boom);
  expect(abortListeners(signal)).toBe(0);
});

test('a delayed task counts as queued, and starts no sooner than its delay', async () => {
  const { pool, add, started } = setUp({ maxWorkers: 2 });
  const late = add('late', { delay: 100 });
  add('soon', { delay: 50 });
  expect(pool.tasks().map((task) => task.id)).toEqual(['soon', 'late']);
  await advance(99);
  expect([late.status, pool.stats().queued, started]).toEqual(['queued', 1, ['soon']]);
  await advance(1);
  expect(late.status).toBe('running');
});
