import { Pool } from '@weir/pool';
import { PriorityQueue } from '@weir/priority-queue';
import { expect, onTestFinished, test } from 'vitest';
import { advance, noop, range, setUp, useFakeTime } from './helpers.js';

useFakeTime();

test('a key at its limit blocks no other key, and holds no worker', async () => {
  const { pool, run, started, finish } = setUp({ maxWorkers: 4, maxPerKey: 2 });
  for (const name of ['a1', 'a2', 'a3', 'a4', 'b1']) run(name, { key: name[0] });
  expect(started).toEqual(['a1', 'a2', 'b1']);
  expect(pool.stats()).toMatchObject({ workers: 3, queued: 2 });
  await finish('a2');
  expect(started.slice(3)).toEqual(['a3']);
});

test('tasks with no key are not limited, and keys compare as in a Map', () => {
  const { run, started } = setUp({ maxWorkers: 20, maxPerKey: 1 });
  [undefined, undefined, {}, {}, NaN, NaN, null, null, 0, '0'].forEach((key, n) => run(n, { key }));
  expect(started).toEqual([0, 1, 2, 3, 4, 6, 8, 9]);
});

test('a stopping attempt keeps its key, and a retrying task does not', async () => {
  const { run, started, finish } = setUp({ maxWorkers: 4, maxPerKey: 1 });
  run('a', { key: 1, runTimeout: 10, retry: { backoff: 1000 } });
  run('b', { key: 1 });
  await advance(100);
  expect(started).toEqual(['a']);
  await finish('a');
  expect(started).toEqual(['a', 'b']);
});

test('a queue filled by one key does not block a task that can start', () => {
  const { run, started } = setUp({ maxWorkers: 4, maxPerKey: 1, queueSize: 1 });
  for (const name of ['a1', 'a2', 'a3', 'b1']) run(name, { key: name[0] });
  expect(started).toEqual(['a1', 'b1']);
});

/** Counts the steps taken on any priority queue; listing one costs a step for each item. */
function countQueueSteps() {
  const counter = { steps: 0 };
  for (const name of ['push', 'pop', 'peek', 'remove', 'setPriority', 'toArray', 'position']) {
    const original = PriorityQueue.prototype[name];
    PriorityQueue.prototype[name] = function (...args) {
      counter.steps += name === 'toArray' || name === 'position' ? this.size : 1;
      return original.apply(this, args);
    };
    onTestFinished(() => void (PriorityQueue.prototype[name] = original));
  }
  return counter;
}

test.each([
  ['a key each', 'priority', (index) => index],
  ['a key each', 'fair', (index) => index],
  ['one hot key ahead of the rest', 'priority', (index, count) => (index < count / 2 ? -1 : index)],
])(
  'with %s in %s order, a task costs the same in a backlog 100 times longer',
  async (_, order, keyOf) => {
    const counter = countQueueSteps();
    async function stepsPerTask(count) {
      const pool = new Pool({ maxPerKey: 1, order, paused: true });
      counter.steps = 0;
      for (const index of range(count)) void pool.run(noop, { key: keyOf(index, count) });
      await pool.close();
      expect(pool.stats().succeeded).toBe(count);
      return counter.steps / count;
    }
    const short = await stepsPerTask(100);
    expect(await stepsPerTask(10_000)).toBeLessThan(short * 1.5);
  },
);

test("under 'least-busy', slow keys do not gather the workers that a fast one frees", async () => {
  const { run, started, finish } = setUp({ maxWorkers: 6, order: 'least-busy' });
  for (const key of ['a', 'b', 'fast']) for (const n of range(20)) run(key + n, { key });
  await finish('a0');
  await finish('a1');
  await finish('a2');
  await finish('a3');
  for (const n of range(10)) await finish(`fast${n}`);
  const fast = range(10).map((n) => `fast${n + 2}`);
  expect(started.slice(6)).toEqual(['b0', 'fast0', 'b1', 'fast1', ...fast]);
});

test("under 'least-busy', priority counts for more than load, and a key's wait ages", async () => {
  const { run, started, finish } = setUp({ maxWorkers: 3, order: 'least-busy' });
  for (const n of range(9)) run(`high${n}`, { key: 'high', priority: 1 });
  run('normal', { key: 'normal' });
  await finish('high0');
  await advance(9_000);
  await finish('high1');
  await advance(2_000);
  await finish('high2');
  await finish('high3');
  expect(started.slice(3)).toEqual(['high3', 'high4', 'high5', 'normal']);
});
