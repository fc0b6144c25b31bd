import type { ConnectionOptions } from 'node:tls';
import type { Pool, TaskContext } from '@weir/pool';
import type { RedisError } from '@weir/redis-core';

export interface ResqueClientOptions {
  /**
   * `redis://`, `rediss://` or `unix://`. Default: the variable that `REDIS_PROVIDER` names, else
   * `REDIS_URL`, else `redis://localhost:6379/`.
   */
  uri?: string | undefined;
  /** The prefix of every key, colon included. Default: `'resque:'`. */
  namespace?: string | undefined;
  /** Passed to `tls.connect`, for a `rediss://` URI. */
  tls?: ConnectionOptions | undefined;
}

export interface JobContext<R = undefined> extends TaskContext<R> {
  /** The queue that the job came from. */
  readonly queue: string;
}

/** `args` is the job's array of arguments. Integers past 2^53 arrive as `bigint`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each handler declares its own tuple
export type JobHandler<R = undefined> = (args: any, context: JobContext<R>) => unknown;

export interface ResqueWorkerOptions<R = undefined> extends ResqueClientOptions {
  /**
   * In strict order (`['high', 'low']`, `'high,low'`) or drawn by weight (`{ high: 2, low: 1 }`,
   * `'high=2,low=1'`). A name may be a glob, and `*` stands for every other queue. A `!` in front,
   * or a weight of 0, leaves queues out.
   */
  queues: string | readonly string[] | Readonly<Record<string, number>>;
  /** Handlers by class name. */
  jobs: Readonly<Record<string, JobHandler<R>>>;
  /** Runs the jobs, and is never closed by the worker. Not with `concurrency`. */
  pool?: Pool<R> | undefined;
  /** The size of the worker's own pool. Default: 25. */
  concurrency?: number | undefined;
  /** Milliseconds to sleep when every queue is empty. Default: 5000. */
  interval?: number | undefined;
  /** Stop once the queues are empty and no job is running. Default: false. */
  exitOnComplete?: boolean | undefined;
  /** Silent for this many milliseconds, the worker has its jobs put back. Default: 60,000. */
  deadAfter?: number | undefined;
  /** A job goes to `failed` once this many workers have died holding it. Default: 5. */
  maxCrashes?: number | undefined;
  /** A payload of more bytes goes to `failed` unread. Default: 16 MiB. */
  maxPayloadSize?: number | undefined;
}

export interface FailedEvent {
  queue: string;
  /** Absent if the payload could not be read. */
  className: string | undefined;
  error: unknown;
}

export interface RecoveredEvent {
  /** The dead worker's host and process. */
  worker: string;
  /** How many of its jobs went back to their queues. */
  requeued: number;
  /** How many had reached `maxCrashes`. */
  failed: number;
}

export interface ResqueWorkerEvents {
  /** A job's handler failed, or its payload could not be run. */
  failed: FailedEvent;
  /** This worker cleared up after a dead one. */
  recovered: RecoveredEvent;
  /** A call to Redis failed. The worker goes on. */
  error: RedisError;
}
