import { AsyncLocalStorage } from 'node:async_hooks';
import { Pool, Priority } from '@weir/pool';
import { describe, expect, test } from 'vitest';
import {
  advance,
  boom,
  flush,
  noop,
  numberedWorkers,
  range,
  runOrder,
  setUp,
  throwing,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

describe('results', () => {
  test('a value, a promise and a thenable all give their result', async () => {
    const pool = new Pool();
    const tasks = [() => 1, async () => 2, () => ({ then: (resolve) => resolve(3) })];
    expect(await Promise.all(tasks.map((task) => pool.run(task)))).toEqual([1, 2, 3]);
  });

  test.each([boom, undefined, null, 0, NaN])(
    'a thrown %s reaches the caller as it is',
    async (error) => {
      const pool = new Pool();
      await expect(pool.run(throwing(error))).rejects.toBe(error);
      await expect(pool.run(() => Promise.reject(error))).rejects.toBe(error);
      expect(pool.stats()).toMatchObject({ failed: 2, running: 0 });
    },
  );

  test('even a synchronous task ends in a microtask', async () => {
    const task = new Pool().trySubmit(() => 1);
    expect(task.status).toBe('running');
    await flush();
    expect(task.status).toBe('succeeded');
  });
});

describe('the limit', () => {
  test('is 16, or minWorkers if that is more', () => {
    const { pool, run, started } = setUp({ maxWorkers: undefined });
    range(20).forEach((name) => run(name));
    expect(started).toHaveLength(16);
    expect(pool).toMatchObject({ minWorkers: 0, maxWorkers: 16, limit: 16, state: 'running' });
    expect(new Pool({ minWorkers: 20 }).maxWorkers).toBe(20);
  });

  test('raising it starts tasks at once, and lowering it interrupts none', async () => {
    const { pool, run, started, contexts, finish } = setUp();
    range(5).forEach((name) => run(name));
    pool.maxWorkers = 3;
    expect(started).toEqual([0, 1, 2]);
    pool.maxWorkers = 1;
    await finish(0);
    await finish(1);
    expect(contexts[2].signal.aborted).toBe(false);
    expect(pool.stats()).toMatchObject({ running: 1, workers: 1, limit: 1 });
    await finish(2);
    expect(started).toEqual([0, 1, 2, 3]);
  });

  test('pausing and resuming ten times starts nothing extra', () => {
    const { pool, run, started } = setUp({ maxWorkers: 2 });
    range(30).forEach((name) => run(name));
    for (let round = 0; round < 10; round++) {
      pool.pause();
      pool.resume();
    }
    expect(started).toEqual([0, 1]);
  });

  test('a paused pool accepts tasks, lets running ones finish, and starts none', async () => {
    const { pool, run, started, finish } = setUp();
    const first = run('a');
    pool.pause();
    run('b');
    await finish('a');
    expect([first.value, started, pool.state]).toEqual(['a', ['a'], 'paused']);
    pool.resume();
    expect(started).toEqual(['a', 'b']);
  });
});

describe('order', () => {
  const tasks = [['a'], ['low', { priority: Priority.Low }], ['high', { priority: 0.5 }], ['b']];

  test.each([
    ['priority', ['high', 'a', 'b', 'low']],
    ['lifo', ['high', 'b', 'a', 'low']],
  ])('%s runs, and lists, %j', async (order, expected) => {
    for (const maxPerKey of [undefined, 1]) {
      const keyed = tasks.map(([id, options]) => [id, { ...options, key: id }]);
      expect(await runOrder({ order, maxPerKey }, keyed)).toEqual({
        order: expected,
        listed: expected,
      });
    }
  });

  test('fair takes keys in turn, with priority inside a key', async () => {
    const expected = ['a3', 'b1', 'c1', 'a1', 'b2', 'a2'];
    const keyed = ['a1', 'a2', 'a3', 'b1', 'b2', 'c1'].map((id) => [
      id,
      { key: id[0], priority: id === 'a3' || id === 'c1' ? 5 : 0 },
    ]);
    expect(await runOrder({ order: 'fair' }, keyed)).toEqual({ order: expected, listed: expected });
  });

  test.each([
    [{}, 29_000, 'new'],
    [{}, 31_000, 'old'],
    [{ agingInterval: 100 }, 101, 'old'],
    [{ agingInterval: Infinity }, 1e9, 'new'],
    [{ order: 'lifo' }, 1e9, 'new'],
  ])('with %o, after %d ms the %s task leads one level apart', async (options, wait, first) => {
    const { pool, run, started } = setUp({ paused: true, ...options });
    run('old');
    await advance(wait);
    run('new', { priority: 1 });
    pool.resume();
    expect(started).toEqual([first]);
  });

  test('a task submitted as a worker frees does not overtake the queue', async () => {
    const { pool, run, started, finish } = setUp();
    run('a');
    run('b');
    pool.on('succeeded', () => run('newcomer'));
    await finish('a');
    expect(started).toEqual(['a', 'b']);
  });
});

describe('async context', () => {
  const storage = new AsyncLocalStorage();
  const store = () => storage.getStore();

  test('a task sees the store of its call: at once, queued, blocked, delayed or retried', async () => {
    const pool = new Pool({ maxWorkers: 1, queueSize: 1 });
    const secondTime = ({ attempt }) => (attempt === 1 ? Promise.reject(boom) : store());
    const calls = [[store], [store], [store], [store, { delay: 5 }], [secondTime, { retry: 1 }]];
    const results = calls.map((args, index) => storage.run(index, () => pool.run(...args)));
    const all = track(Promise.all([...results, pool.run(store)]));
    await advance(1000);
    expect(all.value).toEqual([0, 1, 2, 3, 4, undefined]);
  });

  test("create and destroy see the constructor's store", async () => {
    const seen = [];
    const note = () => seen.push(store());
    const { worker } = numberedWorkers({ create: note, destroy: note });
    const pool = storage.run('constructor', () => new Pool({ worker }));
    await storage.run('caller', () => pool.run(noop).then(() => pool.close()));
    expect(seen).toEqual(['constructor', 'constructor']);
  });

  test('context: false does not carry the store into the queue', async () => {
    const pool = new Pool({ context: false, paused: true });
    const result = storage.run('caller', () => pool.run(store));
    pool.resume();
    expect(await result).toBeUndefined();
  });
});
