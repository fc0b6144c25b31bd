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
export { batches } from './feeds/batches.js';
export { forEach, map, mapSettled } from './feeds/map.js';
export { mapStream } from './feeds/map-stream.js';
export type * from './feeds/options.js';
export { TaskGroup } from './feeds/task-group.js';
export { Pool } from './pool.js';
export * from './scaling/index.js';
