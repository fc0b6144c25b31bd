export { ClosedError, QueueFullError, TimeoutError, type WaitOptions, WeirError } from '@weir/core';
export type {
  CreateEvent,
  DestroyEvent,
  DestroyReason,
  LeakEvent,
  ResourcePoolEvents,
} from './events.js';
export type { KeyedResourcePoolOptions } from './keyed-options.js';
export {
  KeyedResourcePool,
  type KeyedResourcePoolEvents,
  type PoolForKey,
} from './keyed-resource-pool.js';
export type { Lease } from './lease.js';
export type {
  AcquireOptions,
  Balance,
  Candidate,
  CreateContext,
  ResourcePoolOptions,
  TryAcquireOptions,
} from './options.js';
export { ResourcePool } from './resource-pool.js';
export type { ResourcePoolStats } from './stats.js';
