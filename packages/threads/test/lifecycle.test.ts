import { ClosedError, TimeoutError } from '@weir/threads';
import { expect, test } from 'vitest';
import { abortListeners, track } from '../../../test/support/index.js';
import { freezeTime, moduleOf, outcome, poolOf, range, setUp, until } from './support.js';

test('threads start on demand, and retire to minWorkers', async () => {
  const { pool, runAll, started, open } = setUp({ minWorkers: 1, maxWorkers: 2, idleTimeout: 5 });
  const results = runAll('hold', [0, 1, 2]);
  await Promise.all([started(0), started(1)]);
  await until(() => pool.stats().running === 2);
  expect(pool.stats()).toMatchObject({ workers: 2, queued: 1 });
  [0, 1, 2].forEach(open);
  expect(await Promise.all(results)).toEqual([0, 1, 2]);
  await until(() => pool.stats().workers === 1);
  expect(await pool.run('add', [1, 1])).toBe(2);
});

test('a thread is replaced after maxUses', async () => {
  const { pool } = setUp({ maxUses: 2 });
  const [a, b, c, d] = await Promise.all(range(0, 4).map(() => pool.run('thread')));
  expect([b, d]).toEqual([a, c]);
  expect(c).not.toBe(a);
});

test("runTimeout counts from the start, not from the call or the thread's loading", async () => {
  const advance = freezeTime();
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const source = `import { workerData } from 'node:worker_threads';
    Atomics.store(workerData, 0, 1);
    Atomics.wait(workerData, 0, 1);
    export const one = () => 1;`;
  const pool = poolOf(moduleOf(source), { runTimeout: 1e6, workerOptions: { workerData: gate } });
  const result = pool.run('one');
  await until(() => Atomics.load(gate, 0) === 1);
  advance(2e6);
  Atomics.store(gate, 0, 2);
  Atomics.notify(gate, 0);
  expect(await result).toBe(1);
});

test('a task that is cancelled or times out in the queue never runs, and ends no thread', async () => {
  const { pool, runAll, runsOf, started, open } = setUp({ queueSize: 2 });
  const thread = await pool.run('thread');
  runAll('hold', [0]);
  await started(0);
  const abort = new AbortController();
  const aborted = outcome(pool.run('mark', [1], { signal: abort.signal }));
  const expired = outcome(pool.run('mark', [2], { queueTimeout: 1 }));
  const blocked = pool.run('thread');
  expect(pool.stats()).toMatchObject({ running: 1, queued: 2, blocked: 1 });
  abort.abort('no');
  expect(await aborted).toBe('no');
  expect(await expired).toBeInstanceOf(TimeoutError);
  open(0);
  expect(await blocked).toBe(thread);
  expect([runsOf(1), runsOf(2), abortListeners(abort.signal)]).toEqual([0, 0, 0]);
});

test('close drains, waits for every thread, and then refuses', async () => {
  const { pool, runAll } = setUp({ maxWorkers: 2 });
  const results = runAll('mark', range(0, 1000));
  await pool.close();
  expect(await Promise.all(results)).toEqual(range(0, 1000));
  expect([pool.state, pool.stats().workers]).toEqual(['closed', 0]);
  await expect(pool.run('thread')).rejects.toThrow(ClosedError);
  await expect(pool.broadcast('thread')).rejects.toThrow(ClosedError);
});

test('close ends a thread that never finishes loading', async () => {
  const pool = poolOf(moduleOf('for (;;);'), { minWorkers: 1 });
  await pool.close();
  expect(pool.state).toBe('closed');
});

test('close lets a thread that is still loading run its broadcast, and then ends it', async () => {
  const { pool } = setUp({ minWorkers: 1 });
  const [results] = await Promise.all([pool.broadcast('add', [1, 2]), pool.close()]);
  expect([results, pool.state]).toEqual([[3], 'closed']);
});

test('broadcast reaches each thread once, starting ones too', async () => {
  const { pool } = setUp({ minWorkers: 2, maxWorkers: 2 });
  expect(new Set(await pool.broadcast('set', ['dark'])).size).toBe(2);
  expect(await pool.broadcast('get')).toEqual(['dark', 'dark']);
  await expect(pool.broadcast('fail', [1])).rejects.toThrow('failed 1');
  expect(await setUp().pool.broadcast('get')).toEqual([]);
});

test('a broadcast takes its turn between tasks, and is not run time for the next', async () => {
  const { pool, runAll, started, open, startOrder } = setUp();
  const results = [...runAll('hold', [0]), ...runAll('mark', [1, 2])];
  await started(0);
  const broadcast = pool.broadcast('hold', [3]);
  open(0);
  await results[0];
  await started(3);
  expect(pool.stats()).toMatchObject({ running: 0, queued: 2 });
  open(3);
  expect(await Promise.all([broadcast, ...results])).toEqual([[3], 0, 1, 2]);
  expect(startOrder([0, 1, 2, 3])).toEqual([0, 3, 1, 2]);
});

test('close waits for a broadcast, until its timeout', async () => {
  const { pool, started } = setUp({ minWorkers: 1 });
  const broadcast = track(pool.broadcast('spin', [0]));
  await started(0);
  await expect(pool.close({ timeout: 10 })).rejects.toThrow(TimeoutError);
  await pool.closed;
  await until(() => broadcast.state !== 'pending');
  expect(broadcast.error).toBeInstanceOf(ClosedError);
});
