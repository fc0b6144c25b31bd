import { ClosedError, KeyedSemaphore, Mutex, RwLock, Semaphore } from '@weir/semaphore';
import { expect, test } from 'vitest';
import { flush, track } from '../../../test/support/index.js';

test('a mutex keeps read-modify-write sections apart', async () => {
  const mutex = new Mutex();
  let total = 0;
  const increment = async () => {
    const before = total;
    await flush();
    total = before + 1;
  };
  const runs = Array.from({ length: 20 }, () => mutex.runExclusive(increment));
  expect([mutex.locked, mutex.waiting, mutex.tryAcquire()]).toEqual([true, 19, undefined]);
  await mutex.idle();
  expect([total, mutex.locked]).toEqual([20, false]);
  await Promise.all(runs);
});

test('readers share the lock, and a writer has it alone', () => {
  const lock = new RwLock();
  const readers = [lock.tryAcquireRead(), lock.tryAcquireRead()];
  expect([lock.readers, lock.writing, lock.tryAcquireWrite()]).toEqual([2, false, undefined]);
  for (const reader of readers) reader.release();
  lock.tryAcquireWrite();
  expect([lock.readers, lock.writing]).toEqual([0, true]);
  expect([lock.tryAcquireRead(), lock.tryAcquireWrite()]).toEqual([undefined, undefined]);
});

test('readers and writers take turns in arrival order, so neither starves', async () => {
  const lock = new RwLock();
  const seen = [];
  const note = (name) => async () => {
    seen.push([name, lock.readers, lock.writing]);
    await flush();
  };
  await Promise.all([
    lock.runRead(note('r1')),
    lock.runWrite(note('w1')),
    lock.runRead(note('r2')),
    lock.runRead(note('r3')),
    lock.runWrite(note('w2')),
  ]);
  expect(seen).toEqual([
    ['r1', 1, false],
    ['w1', 0, true],
    ['r2', 2, false],
    ['r3', 2, false],
    ['w2', 0, true],
  ]);
});

test('a writer that gives up admits the readers behind it', async () => {
  const lock = new RwLock();
  const controller = new AbortController();
  await lock.acquireRead();
  track(lock.acquireWrite({ signal: controller.signal }));
  track(lock.acquireRead());
  expect([lock.readers, lock.waiting]).toEqual([1, 2]);
  controller.abort();
  expect([lock.readers, lock.waiting]).toEqual([2, 0]);
});

test('a stray weight does not let a writer share the lock', async () => {
  const lock = new RwLock();
  await lock.acquireWrite({ weight: 1 });
  expect(lock.tryAcquireRead()).toBeUndefined();
});

test.each([
  ['Semaphore', new Semaphore(1), (lock) => lock.acquire()],
  ['Mutex', new Mutex(), (lock) => lock.acquire()],
  ['RwLock', new RwLock(), (lock) => lock.acquireWrite()],
  ['KeyedSemaphore', new KeyedSemaphore(1), (lock) => lock.acquire('key')],
])('disposing a %s closes it', async (_, lock, acquire) => {
  await acquire(lock);
  const waiter = track(acquire(lock));
  await lock[Symbol.asyncDispose]();
  await flush();
  expect(waiter.error).toBeInstanceOf(ClosedError);
  expect(lock.closed).toBe(true);
});
