import { Semaphore } from '@weir/semaphore';
import { expect, test } from 'vitest';

test.each([0, -1, 1.5, NaN, '2', undefined])('a capacity of %s is refused', (capacity) => {
  expect(() => new Semaphore(capacity)).toThrow(/^capacity must be/);
  const semaphore = new Semaphore(2);
  expect(() => (semaphore.capacity = capacity)).toThrow(/^capacity must be/);
  expect(semaphore.capacity).toBe(2);
});

test.each([
  [{ weight: 3 }, RangeError, 'weight'],
  [{ weight: 0 }, RangeError, 'weight'],
  [{ weight: 0.5 }, RangeError, 'weight'],
  [{ weight: null }, TypeError, 'weight'],
  [{ priority: NaN }, RangeError, 'priority'],
  [{ timeout: -1 }, RangeError, 'timeout'],
  [{ signal: {} }, TypeError, 'signal'],
  [2, TypeError, 'options'],
  [null, TypeError, 'options'],
])('acquire(%j) rejects, and takes nothing', async (options, Kind, name) => {
  const semaphore = new Semaphore(2);
  const error = await semaphore.acquire(options).catch((error) => error);
  expect(error).toBeInstanceOf(Kind);
  expect(error.message).toContain(`${name} must be`);
  expect(semaphore.available).toBe(2);
});

test('tryAcquire refuses a weight that can never fit', () => {
  expect(() => new Semaphore(2).tryAcquire(3)).toThrow(RangeError);
});

test('runExclusive refuses a promise without joining the line', async () => {
  const semaphore = new Semaphore(1);
  semaphore.tryAcquire();
  await expect(semaphore.runExclusive(Promise.resolve())).rejects.toThrow('fn must be a function');
});

test('a misspelt or aliased option is refused with the right name', async () => {
  const semaphore = new Semaphore(2);
  await expect(semaphore.acquire({ cost: 2 })).rejects.toThrow('Did you mean "weight"?');
  await expect(semaphore.acquire({ priorty: 2 })).rejects.toThrow('Did you mean "priority"?');
  await expect(semaphore.idle({ timout: 5 })).rejects.toThrow('Did you mean "timeout"?');
  expect(semaphore.available).toBe(2);
});
