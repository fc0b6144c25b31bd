export {
  CancelledError,
  ClosedError,
  QueueFullError,
  ThreadError,
  TimeoutError,
  type WaitOptions,
  WeirError,
} from '@weir/core';
export {
  type CloseOptions,
  type PoolState,
  type PoolStats,
  Priority,
  type RetryOptions,
  type Task,
  type TaskOptions,
} from '@weir/pool';
export type { RunOptions, StreamOptions, ThreadPoolOptions } from './options.js';
export { ThreadPool, type ThreadPoolEvents } from './thread-pool.js';
export { transfer } from './transfer.js';
