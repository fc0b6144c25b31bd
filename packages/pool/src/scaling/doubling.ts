import { checkInteger, checkInterval, optional } from '@weir/core';
import { checkPolicyOptions } from './options.js';
import type { ScalingPolicy } from './policy.js';

export interface DoublingOptions {
  /** The limit to start with. Default: `minWorkers`, or 1. */
  initial?: number | undefined;
  /** Milliseconds between changes. Default: 1,000. */
  interval?: number | undefined;
}

/** Doubles the limit while work waits for a worker, and halves it when there is no backlog. */
export function doubling(options: DoublingOptions = {}): ScalingPolicy {
  checkPolicyOptions('doubling', options, ['initial', 'interval']);
  const initial = optional(checkInteger, 'initial', options.initial, 1);
  const interval = optional(checkInterval, 'interval', options.interval);

  return ({ min }) => ({
    initial: initial ?? min,
    interval,
    onTick({ limit, queued, saturated }) {
      // Saturation, not the queue, is the sign of a backlog: `consume` and `map` queue nothing, and
      // a queue beside free workers is held by a pause or a gate.
      if (saturated) return limit * 2;
      return queued === 0 ? limit / 2 : limit;
    },
  });
}
