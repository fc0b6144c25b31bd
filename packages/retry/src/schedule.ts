import { callListener, invalid, isThenable, now } from '@weir/core';
import type { RetrySettings } from './settings.js';

/** The retry decisions for one call. It sets no timer and runs no attempt. */
export interface RetrySchedule {
  /** Milliseconds left until `deadline`: never negative, and `Infinity` if there is none. */
  remaining(): number;
  /**
   * Attempt number `attempt` has failed: gives the delay before the next one, or `undefined` to give
   * up. A delay is charged to the budget and reported to `onRetry`. Throws what `retryIf`,
   * `retryAfter` or `backoff` throws.
   */
  next(error: unknown, attempt: number): number | undefined;
}

export class Schedule implements RetrySchedule {
  readonly #settings: RetrySettings;
  /** Absent with no deadline, which then costs no clock read. */
  readonly #endsAt: number | undefined;
  #previousBackoff = 0;

  constructor(settings: RetrySettings) {
    this.#settings = settings;
    if (settings.deadline !== undefined) this.#endsAt = now() + settings.deadline;
    settings.budget?.deposit();
  }

  remaining(): number {
    return this.#endsAt === undefined ? Infinity : Math.max(0, this.#endsAt - now());
  }

  next(error: unknown, attempt: number): number | undefined {
    const { retries, retryIf, maxRetryAfter, backoff, budget, onRetry } = this.#settings;
    if (attempt > retries) return undefined;

    const wanted = retryIf(error, attempt);
    // A promise is truthy, so an async predicate would silently retry everything.
    if (isThenable(wanted)) throw badResult('retryIf', 'a boolean, not a promise', wanted, error);
    if (!wanted) return undefined;

    const hint = readHint(this.#settings, error) ?? 0;
    if (hint > maxRetryAfter) return undefined;

    const pause = typeof backoff === 'number' ? backoff : backoff(attempt, this.#previousBackoff);
    if (typeof pause !== 'number' || !(pause >= 0)) {
      throw badResult('backoff', 'milliseconds from 0 to Infinity', pause, error);
    }
    this.#previousBackoff = pause;

    const delay = hint + pause;
    // The budget comes last, so that only a retry that is wanted and has time is charged.
    if (delay >= this.remaining() || budget?.tryWithdraw() === false) return undefined;

    callListener(onRetry, { error, attempt, delay });
    return delay;
  }
}

/** The wait that `error` asks for, according to the `retryAfter` option. */
export function readHint({ retryAfter }: RetrySettings, error: unknown): number | undefined {
  const hint = retryAfter(error) ?? NaN;
  if (typeof hint !== 'number') throw badResult('retryAfter', 'milliseconds', hint, error);
  // A hint comes from the other side, so NaN or a negative one is ignored, not refused.
  return hint >= 0 ? hint : undefined;
}

/** Keeps the attempt's failure as the `cause`, or the misuse would hide it. */
function badResult(option: string, expected: string, value: unknown, cause: unknown): Error {
  return Object.assign(invalid(`The result of ${option}`, expected, value, 'number'), { cause });
}
