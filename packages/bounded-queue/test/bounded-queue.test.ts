import { BoundedQueue, ClosedError, QueueFullError, TimeoutError } from '@weir/bounded-queue';
import { describe, expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  captureUncaught,
  flush,
  track,
  useFakeTime,
} from '../../../test/support/index.js';
import { queueOf } from './queues.js';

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

describe('cancelling', () => {
  test('an aborted signal rejects even when no wait is needed', async () => {
    const queue = queueOf(['a']);
    const options = { signal: AbortSignal.abort('stop') };
    await expect(queue.put('b', options)).rejects.toBe('stop');
    await expect(queue.take(options)).rejects.toBe('stop');
    await expect(queue.takeBatch(2, options)).rejects.toBe('stop');
    expect(queue.drain()).toEqual(['a']);
  });

  test('a put that times out adds nothing, and a take removes nothing', async () => {
    const queue = new BoundedQueue(0);
    const put = track(queue.put('a', { timeout: 5 }));
    await advance(5);
    const take = track(queue.take({ timeout: 5 }));
    await advance(5);
    expect(put.error).toBeInstanceOf(TimeoutError);
    expect(take.error).toBeInstanceOf(TimeoutError);
    expect(queue.tryPut('b')).toBe(false);
  });

  test('an item put during an abort skips the takers on that signal', async () => {
    const queue = new BoundedQueue(1);
    const controller = new AbortController();
    controller.signal.addEventListener('abort', () => queue.tryPut('a'));
    const take = queue.take({ signal: controller.signal });
    controller.abort('stop');
    await expect(take).rejects.toBe('stop');
    expect(queue.drain()).toEqual(['a']);
  });

  test('waiters share one listener, and leave no listener or timer', () => {
    const queue = new BoundedQueue(0);
    const { signal } = new AbortController();
    for (let i = 0; i < 100; i++) track(queue.put(i, { signal, timeout: 50 }));
    expect(abortListeners(signal)).toBe(1);
    expect(queue.drain()).toHaveLength(100);
    expect([abortListeners(signal), vi.getTimerCount()]).toEqual([0, 0]);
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
