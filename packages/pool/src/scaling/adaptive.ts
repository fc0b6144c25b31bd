import { checkInteger, optional } from '@weir/core';
import { FailureCeiling } from './failure-ceiling.js';
import { LatencyMeter } from './latency-meter.js';
import { checkPolicyOptions } from './options.js';
import type { ScalingPolicy } from './policy.js';
import { Prober } from './prober.js';

export interface AdaptiveOptions {
  /** The limit that the search starts from. Default: 4. */
  initial?: number | undefined;
}

/**
 * Finds the capacity of whatever the tasks call, from their latency and failures, and follows it
 * as it changes. It needs no tuning, and reads no clock.
 */
export function adaptive(options: AdaptiveOptions = {}): ScalingPolicy {
  checkPolicyOptions('adaptive', options, ['initial']);
  const initial = optional(checkInteger, 'initial', options.initial, 1) ?? 4;

  return (bounds) => {
    const meter = new LatencyMeter();
    const prober = new Prober(initial);
    const ceiling = new FailureCeiling();
    const clamp = (limit: number): number => Math.max(bounds.min, Math.min(limit, bounds.max));
    return {
      initial: clamp(initial),
      onSample(sample) {
        ceiling.record(sample, bounds.min, prober.probingUp);
        const measurement = meter.record(sample);
        if (measurement) prober.advance(measurement, bounds.min, clamp(ceiling.value));
        return clamp(Math.min(prober.target, ceiling.value));
      },
    };
  };
}
