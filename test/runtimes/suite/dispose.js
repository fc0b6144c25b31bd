// Node 20 and 22 cannot parse `using`, and get this file as TypeScript compiles it.
import { Pool } from '@weir/pool';
import { ResourcePool } from '@weir/resource-pool';
import { Mutex } from '@weir/semaphore';
import { equal, sleep } from './harness.js';

export default {
  async '`using` releases a permit and a lease'() {
    const mutex = new Mutex();
    const resources = new ResourcePool({ create: () => 'resource' });
    {
      using permit = await mutex.acquire();
      using lease = await resources.acquire();
      equal([typeof permit.release, mutex.locked, lease.resource], ['function', true, 'resource']);
    }
    equal([mutex.locked, resources.stats().leased], [false, 0]);
  },

  async '`await using` drains a pool'() {
    let task;
    {
      await using pool = new Pool();
      task = await pool.submit(() => sleep(5));
    }
    equal(task.status, 'succeeded');
  },
};
