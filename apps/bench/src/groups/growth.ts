import type { Entry } from '@weir/priority-queue';
import type { Group, Side, Workload } from '../harness/workload.js';
import { allRan, burst, CONCURRENCY, task } from '../loads/calls.js';
import {
  type Job,
  makeJobs,
  MANY_LEVELS,
  poppedInOrder,
  pushThenPop,
  weirQueue,
} from '../loads/jobs.js';
import { randomOrder } from '../loads/random.js';

type Setup = Side['setup'];

const LEVELS = 4;
const WAITERS_PER_SIGNAL = 10;

// One reason for every cancellation: making an error costs more than the work being measured.
const reason = new Error('Cancelled by the benchmark');
const countCancelled = (promise: Promise<unknown>): Promise<number> =>
  promise.then(
    () => 0,
    (error) => Number(error === reason),
  );

const poolBurst =
  (prioritized: boolean): Setup =>
  async ({ operations }) => {
    const { Pool } = await import('@weir/pool');
    const pool = new Pool({ maxWorkers: CONCURRENCY });
    return {
      run: () =>
        burst(
          (fn, index) => pool.run(fn, prioritized ? { priority: index % LEVELS } : undefined),
          operations,
        ),
    };
  };

const poolCancelling: Setup = async ({ operations }) => {
  const { Pool } = await import('@weir/pool');
  const pool = new Pool({ maxWorkers: CONCURRENCY, paused: true });
  const order = randomOrder(operations);
  return {
    run() {
      const tasks = order.map((_, index) => pool.trySubmit(task, { priority: index % LEVELS })!);
      return order.map((index) => Number(tasks[index]!.cancel(reason)));
    },
  };
};

const semaphoreBurst =
  (prioritized: boolean): Setup =>
  async ({ operations }) => {
    const { Semaphore } = await import('@weir/semaphore');
    const semaphore = new Semaphore(CONCURRENCY);
    return {
      run: () =>
        burst(
          (fn, index) =>
            semaphore.runExclusive(fn, prioritized ? { priority: index % LEVELS } : undefined),
          operations,
        ),
    };
  };

const semaphoreCancelling: Setup = async ({ operations }) => {
  const { Semaphore } = await import('@weir/semaphore');
  const semaphore = new Semaphore(1);
  await semaphore.acquire();
  const order = randomOrder(operations);
  let controllers: AbortController[];
  let signals: AbortSignal[];
  return {
    prepare() {
      // A signal each would mostly measure Node's signals, and a million of them take a gigabyte.
      const length = operations / WAITERS_PER_SIGNAL;
      controllers = Array.from({ length }, () => new AbortController());
      signals = order.map((place) => controllers[place % length]!.signal);
    },
    run() {
      const waits = signals.map((signal, index) =>
        countCancelled(semaphore.acquire({ signal, priority: index % LEVELS })),
      );
      for (const controller of controllers) controller.abort(reason);
      return Promise.all(waits);
    },
  };
};

const queueCancelling: Setup = async ({ operations }) => {
  const { PriorityQueue } = await import('@weir/priority-queue');
  const queue = new PriorityQueue<Job>();
  const jobs = makeJobs(operations, LEVELS);
  const order = randomOrder(operations);
  return {
    run() {
      const entries: Entry<Job>[] = jobs.map((job) => queue.push(job, job.priority));
      return order.map((index) => Number(queue.remove(entries[index]!)));
    },
  };
};

const grows = (name: string, setup: Setup, check = allRan): Workload => ({
  name: `growth, ${name}`,
  operations: 1_000_000,
  turns: 3,
  warmUps: 1,
  sides: [
    { name: '1,000,000', role: 'weir', setup },
    { name: '100,000', role: 'weir', setup, operations: 100_000 },
  ],
  targets: [{ versus: '100,000', atMost: 2 }],
  check,
});

export const growth: Group = {
  name: 'growth',
  title: 'Growth with the backlog',
  workloads: [
    grows('pool, plain', poolBurst(false)),
    grows('pool, four priorities', poolBurst(true)),
    grows('pool, cancellation', poolCancelling),
    grows('semaphore, plain', semaphoreBurst(false)),
    grows('semaphore, four priorities', semaphoreBurst(true)),
    grows('semaphore, cancellation', semaphoreCancelling),
    grows('priority queue, plain', pushThenPop(1, weirQueue), poppedInOrder),
    grows('priority queue, four priorities', pushThenPop(LEVELS, weirQueue), poppedInOrder),
    grows('priority queue, random priorities', pushThenPop(MANY_LEVELS, weirQueue), poppedInOrder),
    grows('priority queue, cancellation', queueCancelling),
  ],
};
