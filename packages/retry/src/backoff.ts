import { checkChoice, checkDuration, checkKeys, checkNumber } from '@weir/core';

/**
 * Gives the milliseconds to wait after attempt number `attempt` has failed.
 * `previousDelay` is what it gave last time in this call, and 0 the first time.
 */
export type Backoff = (attempt: number, previousDelay: number) => number;

export interface ExponentialOptions {
  /** The first delay, before jitter. Default: 100. */
  initial?: number | undefined;
  /** Each delay is this many times the one before. Default: 2. */
  factor?: number | undefined;
  /** No delay is longer. Default: 30,000. */
  max?: number | undefined;
  /**
   * How callers that failed together are spread out. `'full'` picks from 0 to the delay, `'equal'`
   * from its upper half, and `'decorrelated'` from `initial` to `factor + 1` times the previous
   * delay. Default: `'full'`.
   */
  jitter?: 'full' | 'equal' | 'decorrelated' | 'none' | undefined;
}

/** Delays that grow up to a cap. The result keeps no state, so any number of calls can share it. */
export function exponential(options: ExponentialOptions = {}): Backoff {
  checkKeys('exponential', options, ['initial', 'factor', 'max', 'jitter'], {
    minTimeout: 'initial',
    initialDelay: 'initial',
    maxTimeout: 'max',
    maxDelay: 'max',
    randomize: 'jitter',
  });
  const { initial = 100, factor = 2, max = 30_000, jitter = 'full' } = options;
  // Finite even with no `max`, or jitter would turn an overflow into NaN.
  const cap = Math.min(checkDuration('max', max), Number.MAX_SAFE_INTEGER);
  const first = Math.min(checkDuration('initial', initial), cap);
  checkNumber('factor', factor, 1);
  checkChoice('jitter', jitter, ['full', 'equal', 'decorrelated', 'none']);

  return (attempt, previousDelay) => {
    if (first === 0) return 0;
    if (jitter === 'decorrelated') {
      // Not `Math.max`, which would give NaN to a caller that passes only the attempt.
      const previous = previousDelay > first ? previousDelay : first;
      return between(first, Math.min(previous * (factor + 1), cap));
    }
    const delay = Math.min(first * factor ** (attempt - 1), cap);
    return jitter === 'none' ? delay : between(jitter === 'equal' ? delay / 2 : 0, delay);
  };
}

function between(low: number, high: number): number {
  return low + Math.random() * (high - low);
}
