import type { Group } from '../harness/workload.js';
import { allRan, type Caller, CONCURRENCY, floor, steady, under } from '../loads/calls.js';

const weirExclusive: Caller = {
  name: 'Weir',
  role: 'weir',
  async make() {
    const { Semaphore } = await import('@weir/semaphore');
    const semaphore = new Semaphore(CONCURRENCY);
    return (task) => semaphore.runExclusive(task);
  },
};

const asyncMutex: Caller = {
  name: 'async-mutex',
  role: 'peer',
  async make() {
    const { Semaphore } = await import('async-mutex');
    const semaphore = new Semaphore(CONCURRENCY);
    return (task) => semaphore.runExclusive(task);
  },
};

const weirPermits: Caller = {
  name: 'Weir',
  role: 'weir',
  async make() {
    const { Semaphore } = await import('@weir/semaphore');
    const semaphore = new Semaphore(CONCURRENCY);
    return async (task) => {
      const permit = await semaphore.acquire();
      try {
        return await task();
      } finally {
        permit.release();
      }
    };
  },
};

const asyncSema: Caller = {
  name: 'async-sema',
  role: 'peer',
  async make() {
    const { Sema } = await import('async-sema');
    // `capacity` allocates the line of waiters in advance.
    const semaphore = new Sema(CONCURRENCY, { capacity: 100 });
    return async (task) => {
      await semaphore.acquire();
      try {
        return await task();
      } finally {
        semaphore.release();
      }
    };
  },
};

export const semaphore: Group = {
  name: 'semaphore',
  title: 'Semaphore',
  workloads: [
    {
      name: 'runExclusive, steady',
      operations: 200_000,
      sides: under(steady, [weirExclusive, asyncMutex, floor]),
      targets: [{ versus: 'async-mutex', atLeast: 1 }],
      check: allRan,
    },
    {
      name: 'acquire and release, steady',
      operations: 500_000,
      sides: under(steady, [weirPermits, asyncSema, floor]),
      targets: [{ versus: 'async-sema', atLeast: 1 }],
      check: allRan,
    },
  ],
};
