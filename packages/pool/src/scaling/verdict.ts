import { isTransient, retryAfterOf, statusOf } from '@weir/retry';

/**
 * What a failed attempt says about load:
 * - `'answer'`: nothing. The service did its work, and the result was an error.
 * - `'quota'`: the service refused, most likely for the rate of calls.
 * - `'busy'`: it refused, most likely for their number.
 * - `'failure'`: it may be overloaded, or this may be one of its usual failures.
 */
export type Verdict = 'answer' | 'quota' | 'busy' | 'failure';

export function verdictOn(error: unknown, isOverload?: (error: unknown) => boolean): Verdict {
  const status = statusOf(error);
  const clientError = status !== undefined && status >= 400 && status < 500 && status !== 408;
  const hinted = retryAfterOf(error) !== undefined;
  const final = (error as { retryable?: unknown } | null | undefined)?.retryable === false;
  // Some services throttle with a 400 or a 403, which is then transient or has a hint.
  const throttled = clientError && (status === 429 || hinted || isTransient(error));
  if (isOverload ? !isOverload(error) : final || (clientError && !throttled)) return 'answer';
  if (status === 503 || status === 529) return 'busy';
  return clientError || hinted ? 'quota' : 'failure';
}
