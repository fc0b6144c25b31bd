import { checkDuration, checkFunction, checkLimit, invalid } from '@weir/core';
import { type Backoff, exponential } from './backoff.js';
import type { RetryBudget } from './budget.js';
import { isFinal, retryAfterOf } from './error-shape.js';

/** A retry that is about to be waited for. */
export interface RetryEvent {
  readonly error: unknown;
  /** The number of the attempt that failed. */
  readonly attempt: number;
  /** Milliseconds until the next attempt. */
  readonly delay: number;
}

export interface RetryOptions {
  /** How many attempts may follow the first. Default: 3. */
  retries?: number | undefined;
  /** The milliseconds between attempts, or a function that gives them. Default: `exponential()`. */
  backoff?: number | Backoff | undefined;
  /**
   * Milliseconds for all attempts and delays together. It aborts a running attempt with
   * `TimeoutError`, and a delay that would reach it gives up at once. Default: none.
   */
  deadline?: number | undefined;
  /** Whether a failure is worth another attempt. Default: unless `error.retryable === false`. */
  retryIf?: ((error: unknown, attempt: number) => boolean) | undefined;
  /** The milliseconds a failure asks to wait; the backoff is added. Default: `retryAfterOf`. */
  retryAfter?: ((error: unknown) => number | undefined) | undefined;
  /** A failure that asks for a longer wait is not retried. Default: 60,000. */
  maxRetryAfter?: number | undefined;
  /** Called before each delay. What it throws is reported as uncaught, and the retry goes on. */
  onRetry?: ((event: RetryEvent) => void) | undefined;
  /** Shared by many calls, to limit their retries together. Default: none. */
  budget?: RetryBudget | undefined;
}

export const RETRY_KEYS: readonly string[] = [
  'retries',
  'backoff',
  'deadline',
  'retryIf',
  'retryAfter',
  'maxRetryAfter',
  'onRetry',
  'budget',
];

/** What other libraries call these options. */
export const RETRY_ALIASES: Readonly<Record<string, string>> = {
  maxAttempts: 'retries',
  maxRetries: 'retries',
  maxRetryTime: 'deadline',
  shouldRetry: 'retryIf',
  onFailedAttempt: 'onRetry',
  minTimeout: 'backoff',
  maxTimeout: 'backoff',
  factor: 'backoff',
  randomize: 'backoff',
};

const defaultBackoff = /* @__PURE__ */ exponential();

function isRetryable(error: unknown): boolean {
  return !isFinal(error);
}

/** Checked options with their defaults: a copy, so that changing the original changes nothing. */
export class RetrySettings {
  readonly retries: number;
  readonly backoff: number | Backoff;
  readonly deadline: number | undefined;
  readonly retryIf: (error: unknown, attempt: number) => boolean;
  readonly retryAfter: (error: unknown) => number | undefined;
  readonly maxRetryAfter: number;
  readonly onRetry: RetryOptions['onRetry'];
  readonly budget: RetryBudget | undefined;

  constructor({
    retries = 3,
    backoff = defaultBackoff,
    deadline,
    retryIf = isRetryable,
    retryAfter = retryAfterOf,
    maxRetryAfter = 60_000,
    onRetry,
    budget,
  }: RetryOptions) {
    this.retries = checkLimit('retries', retries, 0);
    this.backoff = checkBackoff(backoff);
    this.deadline = deadline === undefined ? undefined : checkDuration('deadline', deadline);
    this.retryIf = checkFunction('retryIf', retryIf);
    this.retryAfter = checkFunction('retryAfter', retryAfter);
    this.maxRetryAfter = checkDuration('maxRetryAfter', maxRetryAfter);
    this.onRetry = onRetry === undefined ? undefined : checkFunction('onRetry', onRetry);
    this.budget = budget === undefined ? undefined : checkBudget(budget);
  }
}

function checkBackoff(backoff: number | Backoff): number | Backoff {
  if (typeof backoff === 'function' || (typeof backoff === 'number' && backoff >= 0))
    return backoff;
  throw invalid('backoff', 'a function, or milliseconds from 0 to Infinity', backoff, 'number');
}

// By shape, so that the class stays out of bundles that do not use it, and any copy of it will do.
function checkBudget(budget: RetryBudget | null): RetryBudget {
  if (typeof budget?.deposit === 'function' && typeof budget.tryWithdraw === 'function')
    return budget;
  throw invalid('budget', 'a RetryBudget', budget);
}
