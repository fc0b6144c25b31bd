import { Priority } from '@weir/pool';
import { expect, test } from 'vitest';
import { advance, runOrder, setUp, useFakeTime } from './helpers.js';

useFakeTime();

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
