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

const configured: Caller = {
  name: 'Weir',
  role: 'weir',
  async make() {
    const { Pool } = await import('@weir/pool');
    const pool = new Pool({ maxWorkers: CONCURRENCY, retry: 3, queueSize: 1000 });
    pool.on('succeeded', () => {});
    return (task) => pool.run(task, { priority: 1 });
  },
};

const resilient: Caller = {
  name: 'Weir',
  role: 'weir',
  async make() {
    const { adaptive, Pool } = await import('@weir/pool');
    // The policy is consulted for every task, but the two sizes hold it to the peer's limit.
    const sizes = { minWorkers: CONCURRENCY, maxWorkers: CONCURRENCY };
    const pool = new Pool({ ...sizes, scaling: adaptive(), retry: 3, runTimeout: RUN_TIMEOUT });
    pool.on('succeeded', () => {});
    return (task) => pool.run(({ signal }) => (signal.throwIfAborted(), task()));
  },
};

const cockatiel: Caller = {
  name: 'cockatiel',
  role: 'peer',
  operations: 20_000,
  async make() {
    const peer = await import('cockatiel');
    const policy = peer.wrap(
      peer.retry(peer.handleAll, { maxAttempts: 3, backoff: new peer.ExponentialBackoff() }),
      peer.bulkhead(CONCURRENCY, Infinity),
      // By default it aborts the signal after every call, which Weir does not.
      peer.timeout(RUN_TIMEOUT, {
        strategy: peer.TimeoutStrategy.Aggressive,
        abortOnReturn: false,
      }),
    );
    policy.onSuccess(() => {});
    return (task) => policy.execute(({ signal }) => (signal.throwIfAborted(), task()));
  },
};

/** Successive calls go through so many keys, each with its own limit, rate and breaker. */
const keyed = (keys: number): Caller => ({
  name: `${keys.toLocaleString('en-US')} keys`,
  role: 'weir',
  async make() {
    const { Pool } = await import('@weir/pool');
    const { RateLimiter } = await import('@weir/rate-limiter');
    const { CircuitBreaker } = await import('@weir/circuit-breaker');
    const pool = new Pool({
      maxWorkers: CONCURRENCY,
      perKey: () => ({
        maxWorkers: 2,
        rateLimit: new RateLimiter({ limit: 1e9, interval: 1000, burst: 1e9 }),
        breaker: new CircuitBreaker(),
        whenOpen: 'hold',
      }),
    });
    let calls = 0;
    return (task) => pool.run(task, { key: calls++ % keys });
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
const withPriorities = [weir({}, 4), pQueue({}, 4)];
const withTimeout = [weir({ runTimeout: RUN_TIMEOUT }), pQueue({ timeout: RUN_TIMEOUT })];

export const pool: Group = {
  name: 'pool',
  title: 'Pool',
  workloads: [
    race('defaults, burst', burst, 100_000, everyone, { versus: 'fastq', atLeast: 1 }),
    race('defaults, steady', steady, 200_000, everyone, { versus: 'p-limit', atLeast: 1.5 }),
    race(
      'retry, queueSize, a priority and a listener, steady',
      steady,
      200_000,
      [configured, pLimit],
      { versus: 'p-limit', atLeast: 1 },
    ),
    race(
      'adaptive(), retry, runTimeout and a listener, steady',
      steady,
      50_000,
      [resilient, cockatiel],
      { versus: 'cockatiel', atLeast: 3 },
    ),
    race('gates for each of 10,000 keys, steady', steady, 50_000, [keyed(10_000), keyed(10)], {
      versus: '10 keys',
      atMost: 2,
    }),
    race('four priorities, burst', burst, 50_000, withPriorities, {
      versus: 'p-queue',
      atLeast: 3,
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
