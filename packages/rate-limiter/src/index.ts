export { ClosedError, TimeoutError, type WaitOptions, WeirError } from '@weir/core';
export {
  RateLimiter,
  type RateLimiterAcquireOptions,
  type RateLimiterOptions,
  type Reservation,
} from './rate-limiter.js';
