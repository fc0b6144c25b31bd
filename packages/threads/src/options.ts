import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import type { TransferListItem, WorkerOptions } from 'node:worker_threads';
import { checkKeys, checkObject, invalid, optional } from '@weir/core';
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

export interface RunOptions extends TaskOptions {
  /** Objects within the arguments to move, not copy. They are unusable once the call is taken. */
  transfer?: readonly TransferListItem[] | undefined;
}

/** A stream is never retried, because its reader would get the first items again. */
export type StreamOptions = Omit<RunOptions, 'retry'>;

export interface Settings {
  url: string;
  pool: SharedOptions;
  maxUses: number | undefined;
  workerOptions: WorkerOptions | undefined;
  /** Whether the pool has no limit that depends on when or where a task starts. */
  maySendAhead: boolean;
}

/** The pool checks the values of its own options. */
export function toSettings(file: URL | string, options: ThreadPoolOptions): Settings {
  checkKeys('ThreadPool', options, [...POOL_KEYS, 'maxUses', 'workerOptions'], ALIASES);
  const { maxUses, workerOptions, ...pool } = options;
  optional(checkObject, 'workerOptions', workerOptions);
  if (workerOptions && 'eval' in workerOptions && workerOptions.eval) {
    throw invalid('workerOptions.eval', 'absent: give the path of a module', workerOptions.eval);
  }
  const { minWorkers, maxWorkers = Math.max(availableParallelism(), minWorkers || 0) } = pool;
  const limits = [pool.queueSize, pool.runTimeout, pool.queueTimeout, maxUses];
  return {
    url: toUrl(file),
    pool: { ...pool, maxWorkers },
    maxUses,
    workerOptions,
    maySendAhead: !pool.retry && limits.every((limit) => (limit ?? Infinity) === Infinity),
  };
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
  key: true,
  data: true,
  retry: true,
  runTimeout: true,
  queueTimeout: true,
  submitTimeout: true,
  delay: true,
  transfer: true,
});

const TASK_ALIASES = { timeout: 'runTimeout', retries: 'retry', transferList: 'transfer' };

export function checkRunOptions(options: RunOptions): RunOptions {
  checkKeys('task', options, TASK_KEYS, TASK_ALIASES);
  return options;
}
