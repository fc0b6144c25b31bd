import type { Group } from '../harness/workload.js';
import { allRan, type Caller, CONCURRENCY, floor, steady, under } from '../loads/calls.js';

const factory = {
  create: (): Promise<object> => Promise.resolve({}),
  destroy: (): Promise<void> => Promise.resolve(),
};

const weir: Caller = {
  name: 'Weir',
  role: 'weir',
  async make() {
    const { ResourcePool } = await import('@weir/resource-pool');
    const pool = new ResourcePool({ ...factory, max: CONCURRENCY });
    return (task) => pool.use(task);
  },
};

const lightningPool: Caller = {
  name: 'lightning-pool',
  role: 'peer',
  async make() {
    const { Pool } = await import('lightning-pool');
    const pool = new Pool(factory, { max: CONCURRENCY, validation: false });
    return async (task) => {
      const resource = await pool.acquire();
      try {
        return await task();
      } finally {
        pool.release(resource);
      }
    };
  },
};

const genericPool: Caller = {
  name: 'generic-pool',
  role: 'peer',
  async make() {
    const { createPool } = await import('generic-pool');
    const pool = createPool(factory, { max: CONCURRENCY });
    return (task) => pool.use(task);
  },
};

const tarn: Caller = {
  name: 'tarn',
  role: 'peer',
  async make() {
    const { Pool } = await import('tarn');
    const pool = new Pool<object>({ ...factory, min: 0, max: CONCURRENCY });
    return async (task) => {
      const resource = await pool.acquire().promise;
      try {
        return await task();
      } finally {
        pool.release(resource);
      }
    };
  },
};

export const resourcePool: Group = {
  name: 'resource-pool',
  title: 'Resource pool',
  workloads: [
    {
      name: 'resources.use, steady',
      operations: 100_000,
      sides: under(steady, [weir, lightningPool, genericPool, tarn, floor]),
      targets: [{ versus: 'lightning-pool', atLeast: 1 }],
      check: allRan,
    },
  ],
};
