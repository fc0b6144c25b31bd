import { BoundedQueue } from '@weir/bounded-queue';
import { expect, test } from 'vitest';
import { queueOf } from './helpers.js';

test.each([
  [-1, undefined, 'capacity must be an integer of at least 0, or Infinity, got -1'],
  [undefined, undefined, 'capacity must be'],
  [0, { whenFull: 'drop-oldest' }, 'capacity must be at least 1'],
  [1, { whenFull: 'drop' }, 'whenFull must be one of'],
  [1, { onDrop: 1 }, 'onDrop must be a function'],
  [1, { whenFul: 'wait' }, 'Did you mean "whenFull"?'],
])('new BoundedQueue(%s, %j) is refused', (capacity, options, message) => {
  expect(() => new BoundedQueue(capacity, options)).toThrow(message);
});

test('bad arguments reject, and change nothing', async () => {
  const queue = queueOf(['a']);
  await expect(queue.put('b', { timeout: NaN })).rejects.toThrow('timeout must be');
  await expect(queue.take(100)).rejects.toThrow('options must be');
  await expect(queue.takeBatch(0)).rejects.toThrow('max must be');
  await expect(queue.takeBatch(1, { linger: -1 })).rejects.toThrow('linger must be');
  expect(queue.drain()).toEqual(['a']);
});

test('a misspelt or aliased option is refused with the right name', async () => {
  const queue = new BoundedQueue(1);
  await expect(queue.put(1, { timeOut: 5 })).rejects.toThrow('Did you mean "timeout"?');
  await expect(queue.takeBatch(2, { lingerMs: 5 })).rejects.toThrow('Did you mean "linger"?');
  expect(queue.size).toBe(0);
});
