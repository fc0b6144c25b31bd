import { checkInteger, invalid, optional } from '@weir/core';
import { checkPolicyOptions } from './options.js';
import type { ScalingPolicy } from './policy.js';

export interface AimdOptions {
  /** Workers added for each round of successes, that is, one success per worker. Default: 1. */
  increase?: number | undefined;
  /** What a failure or a timeout multiplies the limit by. Default: 0.75. */
  factor?: number | undefined;
  /** The limit to start with. Default: `minWorkers`, or 1. */
  initial?: number | undefined;
}

/** Grows steadily while attempts succeed, and cuts the limit when one fails or times out. */
export function aimd(options: AimdOptions = {}): ScalingPolicy {
  checkPolicyOptions('aimd', options, ['increase', 'factor', 'initial']);
  const increase = optional(checkInteger, 'increase', options.increase, 1) ?? 1;
  const initial = optional(checkInteger, 'initial', options.initial, 1);
  const { factor = 0.75 } = options;
  if (!(typeof factor === 'number' && factor > 0 && factor < 1)) {
    throw invalid('factor', 'a number above 0 and below 1', factor, 'number');
  }

  return ({ min }) => {
    let successes = 0;
    // Attempts that were running at the last cut. Their failures are the overload already answered.
    let stale = 0;
    return {
      initial: initial ?? min,
      onSample({ outcome, running, limit }) {
        const answered = stale > 0;
        if (answered) stale--;
        if (outcome !== 'success') {
          successes = 0;
          if (answered) return limit;
          stale = running - 1;
          return limit * factor;
        }
        // Success at half the limit says nothing about a higher one.
        if (running * 2 < limit || ++successes < limit) return limit;
        successes = 0;
        return limit + increase;
      },
    };
  };
}
