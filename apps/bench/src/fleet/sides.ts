import type { Redis } from 'ioredis';

export const SLOTS = 10;

/** Runs a task in one of the shared slots. */
export type Limit = (task: () => Promise<void>) => Promise<unknown>;

/** Both peers were written for the older protocol. */
async function connect(uri: string): Promise<Redis> {
  const { Redis } = await import('ioredis');
  return new Redis(uri, { protocol: 2 });
}

/** Each imports its own library, and leaves its options at their defaults where it can. */
export const SIDES: Record<string, (uri: string) => Promise<Limit>> = {
  async Weir(redis) {
    const { SharedLimit } = await import('@weir/redis');
    const limit = new SharedLimit({ name: 'bench', redis, concurrency: SLOTS });
    return (task) => limit.run(task);
  },

  async 'Weir, through a pool'(redis) {
    const [{ Pool }, { SharedLimit }] = await Promise.all([
      import('@weir/pool'),
      import('@weir/redis'),
    ]);
    const shared = new SharedLimit({ name: 'bench', redis, concurrency: SLOTS });
    const pool = new Pool({ maxWorkers: SLOTS, shared });
    return (task) => pool.run(task);
  },

  async 'redis-semaphore'(uri) {
    const { Semaphore } = await import('redis-semaphore');
    const client = await connect(uri);
    return async (task) => {
      const semaphore = new Semaphore(client, 'bench', SLOTS, { acquireTimeout: Infinity });
      await semaphore.acquire();
      await task();
      await semaphore.release();
    };
  },

  async bottleneck(uri) {
    const { default: Bottleneck } = await import('bottleneck');
    const connection = new Bottleneck.IORedisConnection({ client: await connect(uri) });
    const limiter = new Bottleneck({ id: 'bench', connection, maxConcurrent: SLOTS });
    await limiter.ready();
    return (task) => limiter.schedule(task);
  },
};
