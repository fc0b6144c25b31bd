export { ClosedError, TimeoutError, type WaitOptions, WeirError } from '@weir/core';
export {
  RateLimiter,
  type RateLimiterAcquireOptions,
  type RateLimiterOptions,
} from './rate-limiter.js';
