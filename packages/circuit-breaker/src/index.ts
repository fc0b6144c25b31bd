export { CircuitOpenError, TimeoutError, type WaitOptions, WeirError } from '@weir/core';
export {
  CircuitBreaker,
  type CircuitBreakerEvents,
  type CircuitBreakerOptions,
  type CircuitBreakerStats,
  type CircuitStateChange,
} from './circuit-breaker.js';
export { failureRate, type FailureRateOptions } from './failure-rate.js';
export type { CircuitState } from './periods.js';
export type { Ticket } from './ticket.js';
export { consecutive, type TripPolicy } from './trip-policy.js';
