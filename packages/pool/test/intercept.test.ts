import { AsyncLocalStorage } from 'node:async_hooks';
import { Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import { advance, boom, defer, flush, setUp, throwing, track, useFakeTime } from './helpers.js';

useFakeTime();

test("interceptors wrap each attempt in the task's context, the first outermost", async () => {
  const storage = new AsyncLocalStorage();
  const pool = new Pool({ paused: true, retry: { backoff: 1 } });
  const wrap =
    (name) =>
    ({ task, attempt }, run) =>
      storage.run(`${storage.getStore()} > ${name} ${task.id}#${attempt}`, run);
  pool.intercept(wrap('outer'));
  const remove = pool.intercept(wrap('inner'));
  const seen = [];
  const work = ({ attempt }) => {
    seen.push(storage.getStore());
    remove();
    if (attempt === 1) throw boom;
  };
  void storage.run('caller', () => pool.run(work, { id: 'x' }));
  pool.resume();
  await advance(1);
  expect(seen).toEqual(['caller > outer x#1 > inner x#1', 'caller > outer x#2']);
});

test('what an interceptor throws fails the attempt', async () => {
  const { pool, run, started } = setUp();
  pool.intercept(throwing(boom));
  const result = run('a');
  await flush();
  expect([result.error, started]).toEqual([boom, []]);
});

test('work that outlasts its interceptor keeps its worker', async () => {
  const { pool, run, started, finish } = setUp();
  pool.intercept(async (_, work) => (void work(), 'early'));
  const [first] = [run('a'), run('b')];
  await flush();
  expect([first.value, started]).toEqual(['early', ['a']]);
  await finish('a');
  expect(started).toEqual(['a', 'b']);
});

test('a task that is cancelled before its interceptor calls run never runs', async () => {
  const { pool, add, started } = setUp();
  const ready = defer();
  pool.intercept((_, work) => ready.promise.then(work));
  add('a').cancel();
  const idle = track(pool.idle());
  ready.resolve();
  await flush();
  expect([started, idle.state]).toEqual([[], 'fulfilled']);
});
