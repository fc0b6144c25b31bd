import { PriorityQueue } from '@weir/priority-queue';
import { expect, test, vi } from 'vitest';
import { seededRandom, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

test('by default, 30 seconds of waiting are worth one level', () => {
  const queue = new PriorityQueue();
  queue.push('old', 0);
  vi.advanceTimersByTime(59_999);
  queue.push('just in time', 2);
  vi.advanceTimersByTime(1);
  queue.push('too late', 2);
  expect(queue.toArray()).toEqual(['just in time', 'old', 'too late']);
});

test('setPriority and since keep the age', () => {
  const queue = new PriorityQueue({ agingInterval: 10 });
  const retried = queue.push('first try', 0);
  const lowered = queue.push('lowered', 5);
  queue.remove(retried);
  vi.advanceTimersByTime(11);
  queue.push('new', 1);
  queue.setPriority(lowered, 0);
  queue.push('second try', 0, retried);
  expect(queue.toArray()).toEqual(['second try', 'lowered', 'new']);
});

test('a clock that steps back keeps arrival order, and one that gives NaN is refused', () => {
  const times = [100, 50, NaN];
  const queue = new PriorityQueue({ now: () => times.shift() });
  queue.push('first');
  queue.push('second');
  expect(() => queue.push('third')).toThrow('now() must be a finite number');
  expect(queue.toArray()).toEqual(['first', 'second']);
});

test.each([30_000, Number.MAX_VALUE, Infinity])(
  'extreme priorities keep their order at an interval of %d',
  (agingInterval) => {
    const queue = new PriorityQueue({ agingInterval });
    const priorities = [-Number.MAX_VALUE, -1e308, 0, 0.5, 1e308, Number.MAX_VALUE];
    for (const priority of priorities) queue.push(priority, priority);
    expect(queue.toArray()).toEqual(priorities.toReversed());
  },
);

test.each([0, 7, 1000, Infinity])(
  'random operations agree with a sorted array at an interval of %d',
  (agingInterval) => {
    const random = seededRandom(1);
    const below = (limit) => Math.floor(random() * limit);
    let time = 0;
    const queue = new PriorityQueue({ agingInterval, now: () => time });
    const key = ({ pushedAt, priority }) =>
      agingInterval === Infinity ? -priority : pushedAt - priority * agingInterval;
    const model = [];

    for (let id = 0; id < 1500; id++) {
      time += below(3);
      const [choice, index, priority] = [below(8), below(model.length), below(30) - 15];
      if (choice < 4 || model.length === 0) {
        model.push({ id, pushedAt: time, priority, entry: queue.push(id, priority) });
      } else if (choice === 4) {
        expect(queue.pop()).toBe(model.shift().id);
      } else if (choice === 5) {
        expect(queue.remove(model.splice(index, 1)[0].entry)).toBe(true);
      } else if (choice === 6) {
        model[index].priority = priority;
        expect(queue.setPriority(model[index].entry, priority)).toBe(true);
      } else {
        expect(queue.position(model[index].entry)).toBe(index);
      }
      model.sort((a, b) => key(a) - key(b) || a.id - b.id);
    }
    expect(queue.toArray()).toEqual(model.map(({ id }) => id));
  },
);
