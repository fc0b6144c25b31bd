// The private option through which @weir/threads begins queued tasks early.
import { Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import { BORROWER } from '../src/waiting/lending-line.js';

/** One task is running, and a, b, c and d are queued. Three are lent, and the first has begun. */
function lendThree(options) {
  const stopped = [];
  let loans;
  const borrower = {
    open: (given) => (loans = given),
    takeBack: (fn) => fn.id !== 'a',
    onStop: (fn, reason) => stopped.push([fn.id, reason]),
  };
  const pool = new Pool({ maxWorkers: 1, onError() {}, ...options, [BORROWER]: borrower });
  const add = (id, more) =>
    pool.trySubmit(
      Object.assign(() => new Promise(() => {}), { id }),
      { id, ...more },
    );
  for (const id of ['running', 'a', 'b', 'c', 'd']) add(id);
  loans.lend((fn) => fn.id !== 'd');
  const queued = () =>
    pool
      .tasks()
      .filter((task) => task.status === 'queued')
      .map((task) => task.id)
      .join('');
  return { pool, loans, add, queued, stopped };
}

test('lent tasks stay queued in their places, also when others arrive behind them', () => {
  const { pool, loans, add, queued } = lendThree();
  add('e');
  expect([loans.lent, pool.stats().queued, queued()]).toEqual([3, 5, 'abcde']);
  expect([...'abcde'].map((id) => pool.get(id).position)).toEqual([0, 1, 2, 3, 4]);
});

test.each(
  [
    ['a higher priority', ({ add }) => add('e', { priority: 1 }), 'aebcd'],
    ['a change of priority', ({ pool }) => (pool.get('d').priority = 1), 'adbc'],
    ['lowering the one that has begun', ({ pool }) => (pool.get('a').priority = -1), 'abcd'],
    ['a cancellation', ({ pool }) => pool.get('b').cancel(), 'acd'],
    ['a full queue', ({ add }) => add('e'), 'acde', { queueSize: 4, whenFull: 'drop-oldest' }],
    ['clear', ({ pool }) => pool.clear(), 'a'],
    ['a finishing close', ({ pool }) => void pool.close({ mode: 'finish' }), 'a'],
  ].map(([name, act, expected, options]) => ({ name, act, expected, options })),
)('$name affects only the tasks that have not begun', ({ act, expected, options }) => {
  const kit = lendThree(options);
  act(kit);
  expect([kit.loans.lent, kit.queued(), kit.stopped]).toEqual([1, expected, []]);
});

test('the borrower hears when a task that has begun, or is running, is cancelled', () => {
  const { pool, queued, stopped } = lendThree();
  pool.get('a').cancel('first');
  pool.get('running').cancel('second');
  expect(stopped).toEqual([
    ['a', 'first'],
    ['running', 'second'],
  ]);
  expect(queued()).toBe('bcd');
});
