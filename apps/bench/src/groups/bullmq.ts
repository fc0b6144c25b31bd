import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, WorkerOptions } from 'bullmq';
import type { Group, Side, Target, Workload } from '../harness/workload.js';
import { type RedisAddress, redisFixture, redisMissing } from '../loads/redis.js';

type Handler = (job: Job) => Promise<unknown>;

/** Connects a worker, which takes no job until `run`. */
type Connect = (
  queueName: string,
  options: WorkerOptions,
  concurrency: number,
  handler: Handler,
) => Promise<{ run(): void; close(): Promise<void> }>;

const weir: Connect = async (queueName, options, concurrency, handler) => {
  const { bullmqSource } = await import('@weir/bullmq');
  const { Pool } = await import('@weir/pool');
  const source = bullmqSource(queueName, options);
  const pool = new Pool({ maxWorkers: concurrency });
  return {
    run: () => void pool.consume(source, handler),
    close: () => pool.close().then(() => source.close()),
  };
};

const ownWorker: Connect = async (queueName, options, concurrency, handler) => {
  const { Worker } = await import('bullmq');
  const worker = new Worker(queueName, handler, { ...options, concurrency, autorun: false });
  return { run: () => void worker.run(), close: () => worker.close() };
};

/** A turn drains a queue that is already full, and ends when Redis has every job as completed. */
function side(
  name: string,
  role: Side['role'],
  connect: Connect,
  concurrency: number,
  work: () => Promise<unknown>,
): Side<RedisAddress> {
  return {
    name,
    role,
    async setup({ operations, fixture: { host, port } }) {
      const { Queue } = await import('bullmq');
      const options = { connection: { host, port } };
      const queue = new Queue(name, options);
      const jobs = Array.from({ length: operations }, (_, n) => ({ name: 'job', data: { n } }));
      let worker: Awaited<ReturnType<Connect>>;
      let allRan: Promise<void>;
      return {
        async prepare() {
          let left = operations;
          let onAllRan: () => void;
          allRan = new Promise((resolve) => (onAllRan = resolve));
          worker = await connect(name, options, concurrency, async () => {
            await work();
            if (--left === 0) onAllRan();
          });
          await queue.obliterate({ force: true });
          await queue.addBulk(jobs);
        },
        async run() {
          worker.run();
          await allRan;
          while ((await queue.getActiveCount()) > 0);
          return queue.getCompletedCount();
        },
        finish: (completed) => worker.close().then(() => completed),
        teardown: () => queue.close(),
      };
    },
  };
}

function workload(
  name: string,
  operations: number,
  concurrency: number,
  work: () => Promise<unknown>,
  targets: Target[] = [],
): Workload<RedisAddress> {
  return {
    name: `bullmqSource, ${name}, ${concurrency} at a time`,
    operations,
    turns: 5,
    warmUps: 2,
    sides: [
      side('Weir', 'weir', weir, concurrency, work),
      side('bullmq', 'peer', ownWorker, concurrency, work),
    ],
    targets,
    check(completed, expected) {
      if (completed !== expected) throw new Error(`${String(completed)} of ${expected} completed`);
    },
    fixture: redisFixture,
    skip: redisMissing,
  };
}

const nothing = (): Promise<void> => Promise.resolve();

export const bullmq: Group = {
  name: 'bullmq',
  title: 'BullMQ',
  workloads: [
    workload('empty jobs', 1000, 1, nothing),
    workload('empty jobs', 3000, 10, nothing),
    workload('5 ms jobs', 400, 10, () => sleep(5), [{ versus: 'bullmq', atLeast: 0.9 }]),
  ],
};
