import { Pool } from '@weir/pool';
import { describe, expect, test } from 'vitest';
import { boom, flush, range, setUp, throwing, useFakeTime } from './helpers.js';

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
