import { BoundedQueue, ClosedError, QueueFullError } from '@weir/bounded-queue';
import { describe, expect, test } from 'vitest';
import { captureUncaught, flush, track, useFakeTime } from '../../../test/support/index.js';
import { queueOf } from './helpers.js';

useFakeTime();

describe('order', () => {
  test('items keep their order while the buffer wraps, grows and shrinks', () => {
    const queue = new BoundedQueue(Infinity);
    const taken = [];
    for (let i = 0; i < 5000; i++) {
      queue.tryPut(i);
      if (i % 3 === 0) taken.push(queue.tryTake().value);
      if (i === 4000) taken.push(...queue.drain());
    }
    expect([...taken, ...queue.drain()]).toEqual(Array.from({ length: 5000 }, (_, i) => i));
  });

  test('undefined is an item', async () => {
    const queue = queueOf([undefined, undefined]);
    expect([queue.peek(), queue.tryTake()]).toStrictEqual([
      { value: undefined },
      { value: undefined },
    ]);
    expect(await queue.take()).toBeUndefined();
    expect([queue.peek(), queue.tryTake()]).toEqual([undefined, undefined]);
  });

  test('freed room goes straight to the head putter', async () => {
    const queue = queueOf(['a'], 1);
    const puts = [track(queue.put('b')), track(queue.put('c'))];
    expect([queue.size, queue.waitingPuts]).toEqual([1, 2]);
    queue.tryTake();
    expect(queue.tryPut('late')).toBe(false);
    await flush();
    expect(puts.map(({ state }) => state)).toEqual(['fulfilled', 'pending']);
    expect(queue.drain()).toEqual(['b', 'c']);
  });

  test('an item goes straight to the head taker', async () => {
    const queue = new BoundedQueue(4);
    const takes = [queue.take(), queue.take()];
    queue.tryPut('a');
    expect(queue.tryTake()).toBeUndefined();
    queue.tryPut('b');
    expect(await Promise.all(takes)).toEqual(['a', 'b']);
  });

  test('with capacity 0, a put meets a take in either order', async () => {
    const queue = new BoundedQueue(0);
    expect(queue.tryPut('nobody')).toBe(false);
    const put = track(queue.put('a'));
    await flush();
    expect([put.state, queue.size, queue.peek()]).toEqual(['pending', 0, { value: 'a' }]);
    expect(await queue.take()).toBe('a');
    const take = queue.take();
    expect(queue.tryPut('b')).toBe(true);
    expect([await take, put.state, queue.size]).toEqual(['b', 'fulfilled', 0]);
  });
});

describe('when full', () => {
  test('reject refuses the item', async () => {
    const queue = queueOf(['a'], 1, { whenFull: 'reject' });
    await expect(queue.put('b')).rejects.toBeInstanceOf(QueueFullError);
    expect([queue.tryPut('c'), queue.drain()]).toEqual([false, ['a']]);
  });

  test.each([
    ['drop-oldest', true, [3, 4], [1, 2]],
    ['drop-newest', false, [1, 2], [3, 4]],
  ])('%s reports each item it drops', async (whenFull, kept, left, lost) => {
    const dropped = [];
    const queue = queueOf([1, 2], 2, { whenFull, onDrop: (item) => dropped.push(item) });
    await queue.put(3);
    expect([queue.tryPut(4), queue.drain(), dropped]).toEqual([kept, left, lost]);
  });

  test('an onDrop that throws fails no put, and is reported as uncaught', async () => {
    const uncaught = captureUncaught();
    const onDrop = (item) => {
      throw new Error(item);
    };
    const queue = queueOf(['a'], 1, { whenFull: 'drop-oldest', onDrop });
    await queue.put('b');
    await flush();
    expect([queue.drain(), uncaught]).toEqual([['b'], [new Error('a')]]);
  });
});

describe('closing', () => {
  test('puts get ClosedError, and takes get the buffer and then the first reason', async () => {
    const queue = queueOf(['a'], 1);
    const blocked = queue.put('b');
    queue.close(null);
    queue.close('second');
    await expect(blocked).rejects.toBeInstanceOf(ClosedError);
    await expect(queue.put('c')).rejects.toBeInstanceOf(ClosedError);
    expect(await queue.take()).toBe('a');
    expect(queue.tryPut('d')).toBe(false);
    await expect(queue.take()).rejects.toBe(null);
  });

  test('disposing closes, and waiting takes get ClosedError', async () => {
    const queue = new BoundedQueue(1);
    const take = track(queue.take());
    await queue[Symbol.asyncDispose]();
    expect(queue.closed).toBe(true);
    expect(take.error).toBeInstanceOf(ClosedError);
  });
});
