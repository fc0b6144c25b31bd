import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import type { TransferListItem, WorkerOptions } from 'node:worker_threads';
import { checkKeys, checkLimit, checkObject, invalid, optional } from '@weir/core';
import type { PoolOptions, TaskOptions } from '@weir/pool';

/** Options that mean what they do in `Pool`, and go to it as they are. */
const POOL_KEYS = [
  'minWorkers',
  'maxWorkers',
  'idleTimeout',
  'queueSize',
  'whenFull',
  'maxBlocked',
  'agingInterval',
  'runTimeout',
  'queueTimeout',
  'submitTimeout',
  'retry',
  'name',
] as const;

const ALIASES = {
  concurrency: 'maxWorkers',
  maxThreads: 'maxWorkers',
  minThreads: 'minWorkers',
  maxQueue: 'queueSize',
  timeout: 'runTimeout',
  retries: 'retry',
  ...Object.fromEntries(
    ['workerData', 'resourceLimits', 'env', 'argv', 'execArgv'].map((key) => [
      key,
      `workerOptions.${key}`,
    ]),
  ),
};

type SharedOptions = Pick<PoolOptions, (typeof POOL_KEYS)[number]>;

export interface ThreadPoolOptions extends SharedOptions {
  /** Default: `os.availableParallelism()`, or `minWorkers` if that is more. */
  maxWorkers?: number | undefined;
  /** A thread is replaced after this many tasks. Default: no limit. */
  maxUses?: number | undefined;
  /** Given to each `new Worker`: `workerData`, `resourceLimits`, `env` and the rest. */
  workerOptions?: Omit<WorkerOptions, 'eval'> | undefined;
}

export interface RunOptions extends Omit<TaskOptions, 'cost'> {
  /** Objects within the arguments to move, not copy. They are unusable once the call is taken. */
  transfer?: readonly TransferListItem[] | undefined;
}

/** A stream is never retried or shared: a reader would get the first items again, or miss them. */
export type StreamOptions = Omit<RunOptions, 'retry' | 'join'>;

export interface Settings {
  url: string;
  pool: SharedOptions;
  maxUses: number;
  workerOptions: WorkerOptions | undefined;
}

/** The pool checks the values of its own options. */
export function toSettings(file: URL | string, options: ThreadPoolOptions): Settings {
  refuseGates('ThreadPool', options);
  checkKeys('ThreadPool', options, [...POOL_KEYS, 'maxUses', 'workerOptions'], ALIASES);
  const { maxUses = Infinity, workerOptions, ...pool } = options;
  optional(checkObject, 'workerOptions', workerOptions);
  if (workerOptions && 'eval' in workerOptions && workerOptions.eval) {
    throw invalid('workerOptions.eval', 'absent: give the path of a module', workerOptions.eval);
  }
  const { minWorkers, maxWorkers = Math.max(availableParallelism(), minWorkers || 0) } = pool;
  return {
    url: toUrl(file),
    pool: { ...pool, maxWorkers },
    maxUses: checkLimit('maxUses', maxUses, 1),
    workerOptions,
  };
}

/** These make a task wait for more than a thread, and threads begin tasks without asking the pool. */
const GATE_KEYS = [
  'rateLimit',
  'cost',
  'pauseOnRetryAfter',
  'breaker',
  'scaling',
  'shared',
  'perKey',
  'maxPerKey',
  'keepOrder',
];

function refuseGates(owner: string, options: object): void {
  checkObject(`${owner} options`, options);
  for (const key in options) {
    if (!GATE_KEYS.includes(key) || Reflect.get(options, key) === undefined) continue;
    throw new TypeError(
      `ThreadPool does not support "${key}". Give it to a Pool whose tasks call the ThreadPool.`,
    );
  }
}

function toUrl(file: URL | string): string {
  if (file instanceof URL) return file.href;
  if (typeof file !== 'string' || file === '') throw invalid('file', 'a path or a URL', file);
  return /^(file|data):/.test(file) ? new URL(file).href : pathToFileURL(file).href;
}

const TASK_KEYS = Object.keys({
  priority: true,
  signal: true,
  id: true,
  join: true,
  key: true,
  data: true,
  retry: true,
  runTimeout: true,
  queueTimeout: true,
  submitTimeout: true,
  delay: true,
  transfer: true,
} satisfies Record<keyof RunOptions, true>);

const TASK_ALIASES = { timeout: 'runTimeout', retries: 'retry', transferList: 'transfer' };

export function checkRunOptions(options: RunOptions): RunOptions {
  refuseGates('task', options);
  checkKeys('task', options, TASK_KEYS, TASK_ALIASES);
  return options;
}
