import type { PoolOptions } from '@weir/pool';
import type { Group, Side, Target, Trial, Workload } from '../harness/workload.js';
import {
  allRan,
  burst,
  type Call,
  callAll,
  type Caller,
  CONCURRENCY,
  floor,
  type Load,
  steady,
  type Task,
  under,
} from '../loads/calls.js';

const RUN_TIMEOUT = 60_000;

/** With `levels`, successive calls go through that many priorities. */
const weir = (options: PoolOptions = {}, levels?: number): Caller => ({
  name: 'Weir',
  role: 'weir',
  async make() {
    const { Pool } = await import('@weir/pool');
    const pool = new Pool({ maxWorkers: CONCURRENCY, ...options });
    return levels
      ? (task, index) => pool.run(task, { priority: index % levels })
      : (task) => pool.run(task);
  },
});

const pQueue = (options: { timeout?: number } = {}, levels?: number): Caller => ({
  name: 'p-queue',
  role: 'peer',
  async make() {
    const { default: PQueue } = await import('p-queue');
    const queue = new PQueue({ concurrency: CONCURRENCY, ...options });
    return levels
      ? (task, index) => queue.add(task, { priority: index % levels })
      : (task) => queue.add(task);
  },
});

const fastq: Caller = {
  name: 'fastq',
  role: 'peer',
  async make() {
    const { default: makeQueue } = await import('fastq');
    const queue = makeQueue.promise((task: Task) => task(), CONCURRENCY);
    return (task) => queue.push(task);
  },
};

const pLimit: Caller = {
  name: 'p-limit',
  role: 'peer',
  async make() {
    const { default: makeLimit } = await import('p-limit');
    const limit = makeLimit(CONCURRENCY);
    return (task) => limit(task);
  },
};

/** The least that a queue can keep for a task: the task, a promise and the means to settle it. */
const bareQueue: Caller = {
  ...floor,
  make() {
    type Queued = { task: Task; resolve(value: number): void; reject(error: unknown): void };
    const line: Queued[] = [];
    async function drain(): Promise<void> {
      for (const queued of line) queued.resolve(await queued.task());
    }
    return Promise.resolve<Call>(
      (task) =>
        new Promise((resolve, reject) => {
          if (line.push({ task, resolve, reject }) === 1) queueMicrotask(() => void drain());
        }),
    );
  },
};

/** Queues a turn's tasks behind ones that hold every slot until the heap has been read. */
function heldBack(caller: Caller): Side {
  return {
    ...caller,
    setup({ operations }): Trial<Promise<unknown>[]> {
      let call: Call;
      let open: (value: number) => void;
      return {
        async prepare() {
          // A new one each turn, or fastq would queue into the records that it kept from the last.
          call = await caller.make();
          const gate = new Promise<number>((resolve) => (open = resolve));
          for (let index = 0; index < CONCURRENCY; index++) void call(() => gate, index);
        },
        run: () => callAll(call, operations),
        finish(promises) {
          open(0);
          return Promise.all(promises);
        },
      };
    },
  };
}

const race = (
  name: string,
  load: Load,
  operations: number,
  callers: Caller[],
  target: Target,
): Workload => ({
  name: `pool.run, ${name}`,
  operations,
  sides: under(load, callers),
  targets: [target],
  check: allRan,
});

const everyone = [weir(), fastq, pLimit, pQueue(), floor];
const withoutContext = [weir({ context: false }), fastq];
const withPriorities = [weir({}, 4), pQueue({}, 4)];
const withTimeout = [weir({ runTimeout: RUN_TIMEOUT }), pQueue({ timeout: RUN_TIMEOUT })];

export const pool: Group = {
  name: 'pool',
  title: 'Pool',
  workloads: [
    race('defaults, burst', burst, 100_000, everyone, { versus: 'fastq', atLeast: 1 }),
    race('defaults, steady', steady, 200_000, everyone, { versus: 'p-limit', atLeast: 1.5 }),
    race('no context, burst', burst, 100_000, withoutContext, { versus: 'fastq', atLeast: 1.2 }),
    race('no context, steady', steady, 500_000, withoutContext, { versus: 'fastq', atLeast: 1 }),
    race('four priorities, burst', burst, 50_000, withPriorities, {
      versus: 'p-queue',
      atLeast: 5,
    }),
    race('runTimeout, burst', burst, 50_000, withTimeout, { versus: 'p-queue', atLeast: 5 }),
    {
      name: 'pool.run, heap per queued task',
      operations: 100_000,
      unit: 'B',
      turns: 3,
      warmUps: 1,
      sides: [weir(), fastq, pLimit, pQueue(), bareQueue].map(heldBack),
      targets: [{ versus: 'fastq', atMost: 0.75 }],
      check: allRan,
    },
  ],
};
