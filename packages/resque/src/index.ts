export { ClosedError, WeirError } from '@weir/core';
export type { Pool, TaskContext } from '@weir/pool';
export { ResqueClient } from './client.js';
export type * from './options.js';
export { RedisError } from './redis/error.js';
export { ResqueWorker } from './worker.js';
