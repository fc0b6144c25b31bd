export { TimeoutError, WeirError } from '@weir/core';
export type { AttemptContext, AttemptFn } from './attempt.js';
export { type Backoff, exponential, type ExponentialOptions } from './backoff.js';
export { RetryBudget, type RetryBudgetOptions } from './budget.js';
export type { CallOptions, TimedCallOptions } from './call-options.js';
export { RetryPolicy } from './policy.js';
export { retry } from './retry.js';
export type { RetrySchedule } from './schedule.js';
export type { RetryEvent, RetryOptions } from './settings.js';
