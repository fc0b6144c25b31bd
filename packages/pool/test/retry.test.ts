import { Pool, TimeoutError } from '@weir/pool';
import { expect, test, vi } from 'vitest';
import { advance, boom, collect, setUp, throwing, track, useFakeTime } from './helpers.js';

useFakeTime();

test.each([
  [undefined, undefined, 1],
  [2, undefined, 3],
  [2, 0, 1],
  [undefined, {}, 4],
])(
  'pool retry %j and task retry %j fail with the error of attempt %d',
  async (ofPool, retry, last) => {
    const pool = new Pool({ retry: ofPool });
    const view = track(pool.run(({ attempt }) => Promise.reject(attempt), { retry }));
    await advance(60_000);
    expect(view.error).toBe(last);
    expect(pool.stats()).toMatchObject({ submitted: 1, failed: 1, retries: last - 1 });
  },
);

test('a task is retrying until its next attempt starts, holds no worker, and keeps its age', async () => {
  const { pool, add, started, fail, finish } = setUp();
  const retries = collect(pool, 'retry');
  const task = add('a', { retry: { backoff: 50 } });
  add('b');
  add('c');
  await fail('a');
  expect([task.status, task.position, started]).toEqual(['retrying', -1, ['a', 'b']]);
  expect(retries).toEqual([{ task, error: boom, attempt: 1, delay: 50 }]);
  await advance(50);
  expect([task.status, task.position]).toEqual(['retrying', 0]);
  await finish('b');
  expect([task.status, started]).toEqual(['running', ['a', 'b', 'a']]);
});

test('a timed-out attempt is retried only once it has ended, with a fresh signal', async () => {
  const { pool, run, started, contexts, finish } = setUp({ maxWorkers: 2 });
  const view = run('a', { runTimeout: 10, retry: { backoff: 5 } });
  await advance(1000);
  expect([view.state, started, contexts.a.signal.aborted]).toEqual(['pending', ['a'], true]);
  expect(pool.stats()).toMatchObject({ retrying: 1, stopping: 1, running: 0 });
  await finish('a', 'late');
  expect([contexts.a.attempt, contexts.a.signal.aborted]).toEqual([2, false]);
  await finish('a', 'second');
  expect(view.value).toBe('second');
});

test('a retry goes ahead when the attempt before is abandoned', async () => {
  const { run, started } = setUp({ gracePeriod: 100 });
  run('a', { runTimeout: 10, retry: { backoff: 5 } });
  await advance(110);
  expect(started).toEqual(['a', 'a']);
});

test('an error that is not retryable is not retried, and retryAfter is honoured', async () => {
  const { run, started, fail } = setUp({ retry: { backoff: 10 } });
  const view = run('a');
  await fail('a', { retryAfter: 500 });
  await advance(509);
  expect(started).toHaveLength(1);
  await advance(1);
  await fail('a', { retryable: false });
  expect(view.error).toEqual({ retryable: false });
});

test('the deadline aborts a running attempt, and no retry follows', async () => {
  const { run, contexts } = setUp();
  const view = run('a', { retry: { deadline: 100 } });
  await advance(100);
  expect(view.error).toBeInstanceOf(TimeoutError);
  expect(contexts.a.signal.reason).toBe(view.error);
});

test('the deadline fails a retry that is still queued, with the last error', async () => {
  const { run, fail } = setUp();
  const view = run('a', { retry: { deadline: 100, backoff: 10 } });
  run('b');
  await fail('a');
  await advance(100);
  expect(view.error).toBe(boom);
});

test.each(['retryIf', 'backoff'])('a %s that throws rejects that task alone', async (hook) => {
  const pool = new Pool({ maxWorkers: 1, retry: { [hook]: throwing(boom) } });
  await expect(pool.run(throwing(new Error('first')))).rejects.toBe(boom);
  expect(await pool.run(() => 'next')).toBe('next');
});

test('cancelling during a long backoff leaves no timer', async () => {
  const { add, fail } = setUp({ idleTimeout: Infinity });
  const task = add('a', { retry: { backoff: 60_000, deadline: 1e6 } });
  await fail('a');
  await advance(1);
  task.cancel();
  expect(vi.getTimerCount()).toBe(0);
});

test('a task is listed, and reached by an abort, while hooks judge its failure', async () => {
  const { pool, add, fail } = setUp();
  let listed;
  function retryIf() {
    listed = pool.tasks().map(({ id }) => id);
    void pool.close({ mode: 'abort' });
    return true;
  }
  const task = add('a', { retry: { retryIf } });
  await fail('a');
  expect(listed).toEqual(['a']);
  expect(task.status).toBe('cancelled');
});
