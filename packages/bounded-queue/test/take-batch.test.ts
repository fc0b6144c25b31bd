import { BoundedQueue, ClosedError, TimeoutError } from '@weir/bounded-queue';
import { afterEach, expect, test, vi } from 'vitest';
import { advance, flush, track, useFakeTime } from '../../../test/support/index.js';
import { queueOf } from './helpers.js';

useFakeTime();
afterEach(() => expect(vi.getTimerCount()).toBe(0));

test('without a linger it gives what is there, up to max', async () => {
  const queue = queueOf([1, 2, 3]);
  expect([await queue.takeBatch(2), await queue.takeBatch(2)]).toEqual([[1, 2], [3]]);
});

test('the linger runs from the first item, and later items do not extend it', async () => {
  const queue = new BoundedQueue(8);
  const batch = track(queue.takeBatch(5, { linger: 10 }));
  await advance(100);
  queue.tryPut(1);
  await advance(9);
  queue.tryPut(2);
  await flush();
  expect(batch.state).toBe('pending');
  await advance(1);
  expect(batch.value).toEqual([1, 2]);
});

test('a lingering batch keeps its place ahead of later takers', async () => {
  const queue = queueOf([1]);
  const batch = queue.takeBatch(3, { linger: 10 });
  expect([queue.tryTake(), queue.drain()]).toEqual([undefined, []]);
  const take = queue.take();
  for (const item of [2, 3, 4]) queue.tryPut(item);
  expect([await batch, await take]).toEqual([[1, 2, 3], 4]);
});

test('an aborted batch leaves its items, in order, to those behind it', async () => {
  const queue = queueOf([1, 2, 3]);
  const controller = new AbortController();
  const aborted = track(queue.takeBatch(5, { linger: 10, signal: controller.signal }));
  const take = track(queue.take());
  const batch = track(queue.takeBatch(5, { linger: 20 }));
  controller.abort('stop');
  await advance(19);
  expect([aborted.error, take.value, batch.state]).toEqual(['stop', 1, 'pending']);
  await advance(1);
  expect(batch.value).toEqual([2, 3]);
});

test('a close in the midst of the abort gives the batch nothing', async () => {
  const queue = queueOf([1]);
  const controller = new AbortController();
  controller.signal.addEventListener('abort', () => queue.close());
  const batch = queue.takeBatch(5, { linger: 10, signal: controller.signal });
  controller.abort('stop');
  await expect(batch).rejects.toBe('stop');
  expect(queue.drain()).toEqual([1]);
});

test.each(['wait', 'reject', 'drop-oldest'])(
  'a full queue ends the linger, so a max above capacity stalls or drops nothing (%s)',
  async (whenFull) => {
    const queue = new BoundedQueue(2, { whenFull });
    const batch = queue.takeBatch(10, { linger: Infinity });
    await Promise.all([1, 2, 3].map((item) => queue.put(item)));
    expect([await batch, queue.drain()]).toEqual([[1, 2], [3]]);
  },
);

test.each([0, 2])('blocked puts join a batch at capacity %i', async (capacity) => {
  const queue = new BoundedQueue(capacity);
  const puts = [1, 2, 3, 4, 5].map((item) => queue.put(item));
  expect(await queue.takeBatch(4, { linger: 10 })).toEqual([1, 2, 3, 4]);
  expect(queue.drain()).toEqual([5]);
  await Promise.all(puts);
});

test('at capacity 0 a waiting batch meets the first put', async () => {
  const queue = new BoundedQueue(0);
  const batch = queue.takeBatch(4, { linger: 10 });
  await queue.put(1);
  expect(await batch).toEqual([1]);
});

test('close delivers a lingering batch, and rejects the one behind it', async () => {
  const queue = queueOf([1]);
  const batches = [1, 2].map(() => queue.takeBatch(4, { linger: 10 }));
  queue.close();
  await expect(batches[1]).rejects.toBeInstanceOf(ClosedError);
  expect(await batches[0]).toEqual([1]);
});

test('a timeout cuts the linger short, and rejects only a batch with no item', async () => {
  const queue = queueOf([1]);
  const batches = [1, 2].map(() => track(queue.takeBatch(4, { linger: 100, timeout: 5 })));
  await advance(5);
  expect(batches[0].value).toEqual([1]);
  expect(batches[1].error).toBeInstanceOf(TimeoutError);
  queue.tryPut(2);
  expect(await queue.takeBatch(4, { linger: 100, timeout: 0 })).toEqual([2]);
});
