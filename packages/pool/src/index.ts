export {
  CancelledError,
  CircuitOpenError,
  ClosedError,
  QueueFullError,
  TimeoutError,
  type WaitOptions,
  WeirError,
} from '@weir/core';
export { Priority } from '@weir/priority-queue';
export type { Backoff, RetryOptions } from '@weir/retry';
export type * from './api/observation.js';
export type * from './api/options.js';
export type * from './api/source.js';
export type * from './api/task.js';
export { batches } from './many/batches.js';
export { forEach, map, mapSettled } from './many/map.js';
export { mapStream } from './many/map-stream.js';
export type * from './many/options.js';
export { TaskGroup } from './many/task-group.js';
export { Pool } from './pool.js';
export * from './scaling/index.js';
