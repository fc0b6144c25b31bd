import { checkKeys } from '@weir/core';
import { readHint, type RetrySchedule, Schedule } from './schedule.js';
import { RETRY_ALIASES, RETRY_KEYS, type RetryOptions, RetrySettings } from './settings.js';

/** The decisions of `retry`, for code that schedules its own attempts. Many calls can share one. */
export class RetryPolicy {
  readonly #settings: RetrySettings;

  /** A number is `retries`. */
  constructor(options: number | RetryOptions = {}) {
    if (typeof options === 'number') options = { retries: options };
    checkKeys('retry', options, RETRY_KEYS, RETRY_ALIASES);
    this.#settings = new RetrySettings(options);
  }

  /** Call it as a first attempt starts: it starts the deadline's clock and credits the budget. */
  start(): RetrySchedule {
    return new Schedule(this.#settings);
  }

  /**
   * The milliseconds that `error` asks to wait, as the `retryAfter` option reads them, but at most
   * `maxRetryAfter`. Throws what `retryAfter` throws.
   */
  hint(error: unknown): number | undefined {
    const hint = readHint(this.#settings, error);
    return hint === undefined ? undefined : Math.min(hint, this.#settings.maxRetryAfter);
  }
}
