import { CancelledError, ClosedError, KeyedSemaphore } from '@weir/semaphore';
import { expect, test } from 'vitest';
import { flush, track } from '../../../test/support/index.js';

test('a full key blocks no other key', async () => {
  const keyed = new KeyedSemaphore(2);
  await keyed.acquire('a', { weight: 2 });
  track(keyed.acquire('a'));
  expect(await keyed.runExclusive('b', () => keyed.available('b'))).toBe(1);
  expect([keyed.available('a'), keyed.waiting('a')]).toEqual([0, 1]);
  expect([keyed.available('b'), keyed.waiting('b')]).toEqual([2, 0]);
});

test('a key is kept until its last holder releases', async () => {
  const keyed = new KeyedSemaphore(1);
  const first = keyed.tryAcquire('a');
  const second = keyed.acquire('a');
  const idle = track(keyed.idle('a'));
  first.release();
  await flush();
  expect([keyed.size, idle.state]).toEqual([1, 'pending']);
  (await second).release();
  await flush();
  expect([keyed.size, idle.state]).toEqual([0, 'fulfilled']);
});

test('a call that takes nothing leaves no key', async () => {
  const keyed = new KeyedSemaphore(1);
  await expect(keyed.acquire('a', { weight: 2 })).rejects.toThrow(RangeError);
  await expect(keyed.acquire('b', { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
  await expect(keyed.runExclusive('c', 'not a function')).rejects.toThrow(TypeError);
  expect(() => keyed.tryAcquire('d', 0)).toThrow(RangeError);
  await keyed.idle('e');
  expect(keyed.size).toBe(0);
});

test('a key that is dropped and taken again during an abort keeps its limit', () => {
  const keyed = new KeyedSemaphore(1);
  const controller = new AbortController();
  const permit = keyed.tryAcquire('a');
  controller.signal.addEventListener('abort', () => {
    permit.release();
    keyed.tryAcquire('a');
  });
  track(keyed.acquire('a', { signal: controller.signal }));
  controller.abort();
  expect(keyed.tryAcquire('a')).toBeUndefined();
});

test('a new capacity applies to keys in use and to later ones', () => {
  const keyed = new KeyedSemaphore(1);
  keyed.tryAcquire('a');
  track(keyed.acquire('a'));
  keyed.capacity = 3;
  keyed.tryAcquire('b');
  expect([keyed.waiting('a'), keyed.available('a'), keyed.available('b')]).toEqual([0, 1, 2]);
});

test('clear rejects the waiters of one key', async () => {
  const keyed = new KeyedSemaphore(1);
  const waits = ['a', 'a', 'b', 'b'].map((key) => track(keyed.acquire(key)));
  expect([keyed.clear('a'), keyed.clear('unused')]).toEqual([1, 0]);
  await flush();
  expect(waits[1].error).toBeInstanceOf(CancelledError);
  expect(waits[3].state).toBe('pending');
});

test('close covers keys that were never used', async () => {
  const keyed = new KeyedSemaphore(1);
  keyed.close();
  await expect(keyed.acquire('a')).rejects.toBeInstanceOf(ClosedError);
  expect([keyed.tryAcquire('a'), keyed.size]).toEqual([undefined, 0]);
});
