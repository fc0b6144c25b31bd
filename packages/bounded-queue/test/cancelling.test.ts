import { BoundedQueue, TimeoutError } from '@weir/bounded-queue';
import { expect, test, vi } from 'vitest';
import { abortListeners, advance, track, useFakeTime } from '../../../test/support/index.js';
import { queueOf } from './helpers.js';

useFakeTime();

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
