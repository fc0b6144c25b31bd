import { checkInteger, checkInterval, optional } from '@weir/core';
import { checkPolicyOptions } from './options.js';
import type { ScalingPolicy } from './policy.js';

export interface StepwiseOptions {
  /** The backlog above which a worker is added. Default: 0. */
  threshold?: number | undefined;
  /** The limit to start with. Default: `minWorkers`, or 1. */
  initial?: number | undefined;
  /** Milliseconds between steps. Default: 1,000. */
  interval?: number | undefined;
}

/** Adds a worker while the backlog is above a threshold, and drops one below three quarters of it. */
export function stepwise(options: StepwiseOptions = {}): ScalingPolicy {
  checkPolicyOptions('stepwise', options, ['threshold', 'initial', 'interval']);
  const threshold = optional(checkInteger, 'threshold', options.threshold, 0) ?? 0;
  const initial = optional(checkInteger, 'initial', options.initial, 1);
  const interval = optional(checkInterval, 'interval', options.interval);

  return ({ min }) => ({
    initial: initial ?? min,
    interval,
    onTick({ limit, queued, saturated }) {
      // `consume` and `map` pull work only when it can start, so their backlog is never in the queue.
      if (queued === 0) return saturated ? limit + 1 : limit - 1;
      // A backlog beside free workers is held by a pause or a gate, which more workers cannot help.
      if (queued > threshold) return saturated ? limit + 1 : limit;
      return queued < 0.75 * threshold ? limit - 1 : limit;
    },
  });
}
