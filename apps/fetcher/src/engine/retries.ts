import { exponential, type RetryOptions } from '@weir/retry';
import { isRetryable, isThrottle, isTimeout, RangeFailure } from '../http/failures.js';
import type { Host } from './host.js';

const THROTTLES_PER_RETRY = 6;
const backoff = exponential({ initial: 250, max: 10_000, jitter: 'equal' });

/** When one URL is tried again at one host. */
export function retryRules(host: Host, retries: number): RetryOptions {
  let failures = 0;
  let throttles = 0;
  let delay = 0;
  host.budget.deposit();
  return {
    retries: Infinity,
    retryIf: (error) => {
      if (!isRetryable(error) || host.givenUp) return false;
      delay = 0;
      // A range that added bytes is progress.
      if (error instanceof RangeFailure && error.advanced) return retries > 0;
      delay = backoff(isThrottle(error) ? 1 : failures + 1, 0);
      // Being told to wait is no fault, and the host is paused, so it cannot become a retry storm.
      if (isThrottle(error)) return ++throttles <= retries * THROTTLES_PER_RETRY;
      // Every URL gets one retry. Further ones come out of the host's budget.
      if (++failures === 1) return retries > 0;
      // A timeout holds a worker for long, so it is not repeated as often.
      const allowed = isTimeout(error) ? Math.min(retries, 2) : retries;
      return failures <= allowed && host.budget.tryWithdraw();
    },
    backoff: () => delay,
  };
}
