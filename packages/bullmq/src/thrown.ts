// What a handler's errors mean to BullMQ.
import { inspect } from 'node:util';
import { RATE_LIMIT_ERROR } from 'bullmq';

// By name, because a handler may have imported another copy of the classes.
const MOVED: unknown[] = ['DelayedError', 'WaitingError', 'WaitingChildrenError'];

type Thrown = Partial<Error> | null | undefined;

/** The handler has itself moved the job out of the active list. */
export function saysMoved(error: unknown): boolean {
  return MOVED.includes((error as Thrown)?.name);
}

/** By message, because the clients of many APIs have an unrelated `RateLimitError`. */
export function saysRateLimited(error: unknown): boolean {
  return (error as Thrown)?.message === RATE_LIMIT_ERROR;
}

/**
 * False for `DelayedError`, `WaitingError`, `WaitingChildrenError` and `RateLimitError`, which put
 * a job off and do not fail it. Fits a circuit breaker's `isFailure`.
 */
export function isJobFailure(error: unknown): boolean {
  return !saysMoved(error) && !saysRateLimited(error);
}

/** BullMQ reads `message` and `name`, and a handler can throw anything. */
export function toError(thrown: unknown): Error {
  if (typeof (thrown as Thrown)?.message === 'string') {
    return thrown as Error;
  }
  return new Error(typeof thrown === 'string' ? thrown : inspect(thrown));
}
