import { AsyncLocalStorage } from 'node:async_hooks';
import { Pool } from '@weir/pool';
import { ResourcePool } from '@weir/resource-pool';
import { retry } from '@weir/retry';
import { Semaphore } from '@weir/semaphore';
import { equal, sleep } from './harness.js';

const storage = new AsyncLocalStorage();
const store = () => storage.getStore() ?? 'none';

/** The stores that three callers' work sees, before and after it waits. One caller has none. */
function storesSeen(call) {
  const work = async () => `${store()} ${await sleep(1).then(store)}`;
  return Promise.all([
    storage.run('a', () => call(work)),
    call(work),
    storage.run('b', () => call(work)),
  ]);
}
const OWN = ['a a', 'none none', 'b b'];

export default {
  async "a queued task sees its caller's store"() {
    const pool = new Pool({ maxWorkers: 1 });
    equal(await storesSeen((work) => pool.run(work)), OWN);
  },

  async "a retry sees its caller's store"() {
    const pool = new Pool({ maxWorkers: 1, retry: { backoff: 1 } });
    const second = (work) => (context) => (context.attempt > 1 ? work() : Promise.reject('again'));
    equal(await storesSeen((work) => pool.run(second(work))), OWN);
    equal(await storesSeen((work) => retry(second(work), { backoff: 1 })), OWN);
  },

  async "a semaphore's holder sees its caller's store"() {
    const semaphore = new Semaphore(1);
    equal(await storesSeen((work) => semaphore.runExclusive(work)), OWN);
  },

  async "`create` sees the constructor's store, and `use` its caller's"() {
    const pool = storage.run('owner', () => new ResourcePool({ create: store, max: 1 }));
    equal(await storesSeen((work) => pool.use(work)), OWN);
    equal(await pool.use((createdIn) => createdIn), 'owner');
  },
};
