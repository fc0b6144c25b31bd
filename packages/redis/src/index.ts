export { ClosedError, TimeoutError, type WaitOptions, WeirError } from '@weir/core';
export { RedisError } from '@weir/redis-core';
export { LeaseLostError } from './lease-lost-error.js';
export { SharedLimit } from './shared-limit.js';
export type * from './types.js';
