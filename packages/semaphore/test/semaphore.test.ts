import { AsyncLocalStorage } from 'node:async_hooks';
import { CancelledError, ClosedError, Semaphore } from '@weir/semaphore';
import { describe, expect, test } from 'vitest';
import { defer, flush, track } from '../../../test/support/index.js';

describe('order', () => {
  test('waiters are served by priority, then by arrival', async () => {
    const semaphore = new Semaphore(1);
    const permit = semaphore.tryAcquire();
    const order = [];
    const runs = [0, 1, -1, 1, 0].map((priority, index) =>
      semaphore.runExclusive(() => order.push(index), { priority }),
    );
    permit.release();
    await Promise.all(runs);
    expect(order).toEqual([1, 3, 0, 4, 2]);
  });

  test('a released permit goes straight to the head waiter', async () => {
    const semaphore = new Semaphore(1);
    const permit = semaphore.tryAcquire();
    const head = track(semaphore.acquire());
    permit.release();
    expect(semaphore.tryAcquire()).toBeUndefined();
    const newcomer = track(semaphore.acquire({ priority: 9 }));
    await flush();
    expect([head.state, newcomer.state]).toEqual(['fulfilled', 'pending']);
  });

  test('only a higher priority passes a heavy waiter', async () => {
    const semaphore = new Semaphore(4);
    semaphore.tryAcquire(2);
    track(semaphore.acquire({ weight: 4, priority: -1 }));
    expect(semaphore.tryAcquire()).toBeUndefined();
    const equal = track(semaphore.acquire({ priority: -1 }));
    const higher = track(semaphore.acquire());
    await flush();
    expect([equal.state, higher.state]).toEqual(['pending', 'fulfilled']);
  });

  test('a newcomer does not start before a waiter that was already granted', async () => {
    const semaphore = new Semaphore(2);
    const permit = semaphore.tryAcquire(2);
    const order = [];
    const first = semaphore.runExclusive(() => order.push('waiter'));
    permit.release();
    await Promise.all([first, semaphore.runExclusive(() => order.push('newcomer'))]);
    expect(order).toEqual(['waiter', 'newcomer']);
  });
});

describe('permits', () => {
  test('only the first release counts, however it is called', () => {
    const semaphore = new Semaphore(3);
    const permit = semaphore.tryAcquire(2);
    const { release } = permit;
    release();
    semaphore.tryAcquire(2);
    permit.release();
    permit[Symbol.dispose]();
    expect(semaphore.available).toBe(1);
  });

  test('disposing releases', () => {
    const semaphore = new Semaphore(1);
    semaphore.tryAcquire()[Symbol.dispose]();
    expect(semaphore.available).toBe(1);
  });
});

describe('runExclusive', () => {
  test.each([new Error('failed'), undefined])('passes on a throw of %s', async (error) => {
    const semaphore = new Semaphore(1);
    const thrown = semaphore.runExclusive(() => {
      throw error;
    });
    await expect(thrown).rejects.toBe(error);
    await expect(semaphore.runExclusive(() => Promise.reject(error))).rejects.toBe(error);
    expect(semaphore.available).toBe(1);
  });

  test('holds its permit until fn ends, even after an abort and a close', async () => {
    const semaphore = new Semaphore(1);
    const controller = new AbortController();
    const work = defer();
    const run = track(semaphore.runExclusive(() => work.promise, { signal: controller.signal }));
    await flush();
    controller.abort();
    semaphore.close();
    await flush();
    expect([run.state, semaphore.available]).toEqual(['pending', 0]);
    work.resolve('done');
    await flush();
    expect([run.value, semaphore.available]).toEqual(['done', 1]);
  });

  test('fn sees the async context of its caller', async () => {
    const storage = new AsyncLocalStorage();
    const semaphore = new Semaphore(1);
    const runs = ['a', 'b', 'c'].map((name) =>
      storage.run(name, () => semaphore.runExclusive(() => storage.getStore())),
    );
    expect(await Promise.all(runs)).toEqual(['a', 'b', 'c']);
    storage.disable();
  });

  test('a long line of synchronous functions does not overflow the stack', async () => {
    const semaphore = new Semaphore(1);
    let count = 0;
    await Promise.all(Array.from({ length: 30_000 }, () => semaphore.runExclusive(() => count++)));
    expect(count).toBe(30_000);
  });
});

describe('resizing', () => {
  test('growing admits waiters at once', () => {
    const semaphore = new Semaphore(1);
    for (let i = 0; i < 4; i++) track(semaphore.acquire());
    semaphore.capacity = 3;
    expect([semaphore.capacity, semaphore.available, semaphore.waiting]).toEqual([3, 0, 1]);
    semaphore.capacity = Infinity;
    expect([semaphore.available, semaphore.waiting]).toEqual([Infinity, 0]);
  });

  test('after shrinking, nobody is admitted until the holders fit', () => {
    const semaphore = new Semaphore(2);
    const permits = [semaphore.tryAcquire(), semaphore.tryAcquire()];
    track(semaphore.acquire());
    semaphore.capacity = 1;
    expect(semaphore.available).toBe(0);
    permits[0].release();
    expect(semaphore.waiting).toBe(1);
    permits[1].release();
    expect(semaphore.waiting).toBe(0);
  });

  test('each shrink rejects those that can never fit, and admits who they blocked', async () => {
    const semaphore = new Semaphore(8);
    semaphore.tryAcquire(3);
    const waits = [8, 6, 1].map((weight) => track(semaphore.acquire({ weight })));
    semaphore.capacity = 6;
    await flush();
    expect(waits.map(({ state }) => state)).toEqual(['rejected', 'pending', 'pending']);
    semaphore.capacity = 4;
    await flush();
    expect(waits[1].error).toEqual(
      new RangeError('weight must be from 1 to the capacity of 4, got 6'),
    );
    expect(waits[2].state).toBe('fulfilled');
  });
});

describe('ending', () => {
  test('close rejects waiters and later callers, and can be repeated', async () => {
    const semaphore = new Semaphore(1);
    const permit = semaphore.tryAcquire();
    const waiter = semaphore.acquire();
    semaphore.close();
    await expect(waiter).rejects.toBeInstanceOf(ClosedError);
    semaphore.close();
    permit.release();
    await expect(semaphore.runExclusive(() => 1)).rejects.toBeInstanceOf(ClosedError);
    expect(semaphore.tryAcquire()).toBeUndefined();
  });

  test('clear rejects waiters and leaves the semaphore usable', async () => {
    const semaphore = new Semaphore(2);
    semaphore.tryAcquire();
    const waiter = semaphore.acquire({ weight: 2 });
    expect(semaphore.clear()).toBe(1);
    await expect(waiter).rejects.toBeInstanceOf(CancelledError);
    expect(semaphore.tryAcquire()).toBeDefined();
  });

  test('idle waits for the last holder, also after close', async () => {
    const semaphore = new Semaphore(1);
    await semaphore.idle();
    const first = semaphore.tryAcquire();
    const idle = track(semaphore.idle());
    const next = semaphore.acquire();
    first.release();
    semaphore.close();
    await flush();
    expect(idle.state).toBe('pending');
    await expect(semaphore.idle({ timeout: 0 })).rejects.toThrow('the semaphore to be idle');
    (await next).release();
    await flush();
    expect(idle.state).toBe('fulfilled');
  });
});
