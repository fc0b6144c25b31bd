import type { Redis } from 'ioredis';
import type { Worker } from 'node-resque';
import type { Group, Side, Trial, Workload } from '../harness/workload.js';
import { type RedisAddress, redisFixture, redisMissing } from '../loads/redis.js';

const CONCURRENCY = 25;

interface Tally {
  ran: number;
  processed: number;
  left: number;
}

/** A queue that is filled before each turn, and the count of what became of it. */
async function backlog(
  { uri }: RedisAddress,
  size: number,
): Promise<{ redis: Redis; perform: () => Promise<void> } & Required<Omit<Trial, 'run'>>> {
  const { Redis } = await import('ioredis');
  const redis = new Redis(uri);
  const jobs = Array.from({ length: size }, (_, id) =>
    JSON.stringify({ class: 'Job', args: [id] }),
  );
  let ran = 0;
  return {
    redis,
    perform: () => Promise.resolve(void ran++),
    async prepare() {
      ran = 0;
      await redis.flushall();
      await redis.rpush('resque:queue:q', ...jobs);
    },
    finish: async (): Promise<Tally> => ({
      ran,
      processed: Number(await redis.get('resque:stat:processed')),
      left: await redis.llen('resque:queue:q'),
    }),
    teardown: () => redis.quit(),
  };
}

// Its turn includes connecting, registering and closing. The peer's includes only registering.
const weir: Side<RedisAddress> = {
  name: 'Weir',
  role: 'weir',
  async setup({ operations, fixture }) {
    const { ResqueWorker } = await import('@weir/resque');
    const queue = await backlog(fixture, operations);
    const options = { uri: fixture.uri, queues: 'q', jobs: { Job: queue.perform } };
    return {
      ...queue,
      run: () =>
        new ResqueWorker({ ...options, concurrency: CONCURRENCY, exitOnComplete: true }).work(),
    };
  },
};

/** A node-resque worker runs one job at a time, and opens its own connection unless given one. */
function nodeResque(name: string, shareConnection: boolean): Side<RedisAddress> {
  return {
    name,
    role: 'peer',
    async setup({ operations, fixture }) {
      const { Worker } = await import('node-resque');
      const queue = await backlog(fixture, operations);
      // Each worker adds its own listeners to a shared connection.
      queue.redis.setMaxListeners(0);
      const { host, port } = fixture;
      const newWorker = (_: unknown, index: number): Worker =>
        new Worker(
          {
            name: `bench:${index}`,
            queues: ['q'],
            connection: shareConnection ? { redis: queue.redis as never } : { host, port },
          },
          { Job: { perform: queue.perform } },
        );
      let workers: Worker[] = [];
      return {
        ...queue,
        async prepare() {
          await queue.prepare();
          workers = Array.from({ length: CONCURRENCY }, newWorker);
          await Promise.all(workers.map((worker) => worker.connect()));
        },
        // A worker pauses when it finds the queue empty, with its last job recorded.
        run: () =>
          Promise.all(
            workers.map(
              (worker) =>
                new Promise<void>((resolve, reject) => {
                  worker.once('pause', resolve).on('error', reject).start().catch(reject);
                }),
            ),
          ),
        async finish() {
          const tally = await queue.finish(undefined);
          await Promise.all(workers.map((worker) => worker.end()));
          return tally;
        },
      };
    },
  };
}

const drain: Workload<RedisAddress> = {
  name: `Resque jobs, ${CONCURRENCY} at a time`,
  operations: 5000,
  turns: 7,
  warmUps: 2,
  sides: [weir, nodeResque('node-resque', false), nodeResque('node-resque, one connection', true)],
  targets: [
    { versus: 'node-resque', atLeast: 2 },
    { versus: 'node-resque, one connection', atLeast: 2 },
  ],
  check(result, operations) {
    const { ran, processed, left } = result as Tally;
    if (ran === operations && processed === operations && left === 0) return;
    throw new Error(
      `Of ${operations} jobs, ${ran} ran, ${processed} were recorded and ${left} are left`,
    );
  },
  fixture: redisFixture,
  skip: redisMissing,
};

export const resque: Group = { name: 'resque', title: 'Resque', workloads: [drain] };
