export { CircuitOpenError, TimeoutError, type WaitOptions, WeirError } from '@weir/core';
export { CircuitBreaker } from './circuit-breaker.js';
export { failureRate, type FailureRateOptions } from './failure-rate.js';
export type * from './reports.js';
export type { CircuitBreakerOptions } from './options.js';
export type { Ticket } from './ticket.js';
export { consecutive, type TripPolicy } from './trip-policy.js';
