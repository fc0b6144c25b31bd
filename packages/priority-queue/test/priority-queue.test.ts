import { Priority, PriorityQueue } from '@weir/priority-queue';
import { expect, test } from 'vitest';

const strictQueue = () => new PriorityQueue({ agingInterval: Infinity });

test('items pop by priority, then by arrival', () => {
  const queue = strictQueue();
  queue.push('low', Priority.Low);
  queue.push('normal 1');
  queue.push('high', Priority.High);
  queue.push('normal 2', Priority.Normal);
  queue.push('critical', Priority.Critical);
  const order = ['critical', 'high', 'normal 1', 'normal 2', 'low'];
  expect([queue.peek(), queue.toArray(), queue.size]).toEqual(['critical', order, 5]);
  expect(order.map(() => queue.pop())).toEqual(order);
  expect([queue.pop(), queue.peek(), queue.size]).toEqual([undefined, undefined, 0]);
});

test.each(['pop', 'remove', 'clear'])('after %s, an entry is gone for good', (method) => {
  const queue = strictQueue();
  const entry = queue.push('item');
  queue[method](entry);
  queue.push('item');
  expect([queue.remove(entry), queue.setPriority(entry, 1), queue.position(entry)]).toEqual([
    false,
    false,
    -1,
  ]);
  expect(queue.size).toBe(1);
});

test("another queue's entry changes neither queue", () => {
  const [queue, other] = [strictQueue(), strictQueue()];
  queue.push('mine');
  const entry = other.push('theirs');
  expect([queue.remove(entry), queue.setPriority(entry, 1), queue.position(entry)]).toEqual([
    false,
    false,
    -1,
  ]);
  expect([queue.toArray(), other.toArray()]).toEqual([['mine'], ['theirs']]);
});

test('newestFirst reverses arrival within a priority', () => {
  const queue = new PriorityQueue({ newestFirst: true });
  [0, 1, 0, 1].forEach((priority, index) => queue.push(index, priority));
  expect(queue.toArray()).toEqual([3, 1, 2, 0]);
});

test.each([
  [{ agingInterval: -1 }, 'agingInterval must be'],
  [{ agingInterval: NaN }, 'agingInterval must be'],
  [{ now: 5 }, 'now must be a function'],
  [{ newestFirst: true, agingInterval: 10 }, 'Infinity with newestFirst'],
  [{ agingIntervall: 10 }, 'Did you mean "agingInterval"?'],
])('the options %j are refused', (options, message) => {
  expect(() => new PriorityQueue(options)).toThrow(message);
});

test('a bad priority or entry is refused, and loses nothing', () => {
  const queue = strictQueue();
  const entry = queue.push('item');
  for (const priority of [NaN, Infinity, 'high', null]) {
    expect(() => queue.push('other', priority)).toThrow('priority must be a finite number');
    expect(() => queue.setPriority(entry, priority)).toThrow('priority must be a finite number');
  }
  expect(() => queue.remove('item')).toThrow('entry must be an Entry');
  expect(() => queue.push('other', 0, {})).toThrow('since must be an Entry');
  expect(queue.toArray()).toEqual(['item']);
});
