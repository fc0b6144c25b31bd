import type { Pool as PoolClass } from '@weir/pool';

export { CancelledError, ClosedError, WeirError } from '@weir/core';
export type { TaskContext } from '@weir/pool';
export { RedisError } from '@weir/redis-core';
export { ResqueClient } from './client.js';
export type * from './options.js';
export { ResqueWorker } from './worker.js';

// An alias, because the built declarations would re-export the class as a value, which is not here.
/** The type of `@weir/pool`'s class. */
export type Pool<R = undefined> = PoolClass<R>;
