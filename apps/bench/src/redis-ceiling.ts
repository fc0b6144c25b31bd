// What a job costs Redis, and so how many one server can carry. See docs/distributed.md.
import { bullmqSource } from '@weir/bullmq';
import { Pool } from '@weir/pool';
import { ResqueClient, ResqueWorker } from '@weir/resque';
import { Queue } from 'bullmq';
import { quantile } from './harness/summarize.js';
import { type RedisServer, startRedis } from './loads/redis.js';
import { thisMachine } from './report/machine.js';
import { textTable } from './report/tables.js';

const ROUNDS = 3;
const PRODUCERS = 100;

interface Case {
  name: string;
  jobs: number;
  open(server: RedisServer): {
    add(id: number): Promise<unknown>;
    /** Resolves with how many jobs Redis has on record as done. */
    drain(jobs: number): Promise<number>;
    close(): Promise<void>;
  };
}

const resque = (concurrency: number, jobs: number): Case => ({
  name: `Resque, ${concurrency} at a time`,
  jobs,
  open(server) {
    const { uri } = server;
    const client = new ResqueClient({ uri });
    return {
      add: (id) => client.enqueue('q', 'Job', [id]),
      async drain() {
        const options = { uri, queues: 'q', concurrency, exitOnComplete: true };
        await new ResqueWorker({ ...options, jobs: { Job() {} } }).work();
        return Number(await server.cli('get', 'resque:stat:processed'));
      },
      close: () => client.close(),
    };
  },
});

const bullmq = (maxWorkers: number, jobs: number): Case => ({
  name: `BullMQ, ${maxWorkers} at a time`,
  jobs,
  open({ port }) {
    const connection = { host: '127.0.0.1', port };
    const queue = new Queue('q', { connection });
    return {
      add: (id) => queue.add('job', { id }),
      async drain(left) {
        const source = bullmqSource('q', { connection });
        const pool = new Pool({ maxWorkers });
        await new Promise<void>((resolve) =>
          pool.consume(source, () => void (--left || resolve())),
        );
        await pool.close();
        await source.close();
        return queue.getCompletedCount();
      },
      close: () => queue.close(),
    };
  },
});

async function cpuSeconds(server: RedisServer): Promise<number> {
  const times = (await server.cli('info', 'cpu')).matchAll(/^used_cpu_(?:sys|user):(.+)/gm);
  return [...times].reduce((sum, [, seconds]) => sum + Number(seconds), 0);
}

/** Seconds for each job: of Redis's CPU to add it and to run it, and of the clock to run it. */
async function measure(
  server: RedisServer,
  scenario: Case,
): Promise<Record<'add' | 'run' | 'wall', number>> {
  const { name, jobs } = scenario;
  await server.cli('flushall');
  const queue = scenario.open(server);
  const atStart = await cpuSeconds(server);
  let added = 0;
  const produce = async (): Promise<void> => {
    while (added < jobs) await queue.add(added++);
  };
  await Promise.all(Array.from({ length: PRODUCERS }, produce));
  const whenFull = await cpuSeconds(server);
  const startedAt = performance.now();
  const done = await queue.drain(jobs);
  const elapsed = (performance.now() - startedAt) / 1000;
  const whenEmpty = await cpuSeconds(server);
  await queue.close();
  if (done !== jobs) throw new Error(`${name}: ${done} of ${jobs} jobs were done`);
  return {
    add: (whenFull - atStart) / jobs,
    run: (whenEmpty - whenFull) / jobs,
    wall: elapsed / jobs,
  };
}

const micros = (seconds: number): string => `${Math.round(seconds * 1e6)} µs`;
const rate = (seconds: number): string => Number((1 / seconds).toPrecision(2)).toLocaleString('en');

const cases = [
  resque(1, 2000),
  resque(25, 10_000),
  resque(500, 20_000),
  bullmq(1, 1500),
  bullmq(25, 4000),
];
const rows = [['Worker', 'Jobs/s', 'Redis, to add', 'Redis, to run', 'Ceiling, jobs/s']];
const server = await startRedis();
try {
  for (const scenario of cases) {
    const rounds: Awaited<ReturnType<typeof measure>>[] = [];
    while (rounds.length < ROUNDS) rounds.push(await measure(server, scenario));
    const typical = (key: 'add' | 'run' | 'wall'): number =>
      quantile(
        rounds.map((round) => round[key]),
        0.5,
      );
    const [add, run] = [typical('add'), typical('run')];
    rows.push([scenario.name, rate(typical('wall')), micros(add), micros(run), rate(add + run)]);
  }
} finally {
  await server.stop();
}
const { hardware, node } = thisMachine();
console.log(`Node ${node} on ${hardware}\n${textTable(rows, [1, 2, 3, 4])}`);
