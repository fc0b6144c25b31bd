import { adaptive, type ScalingPolicy } from '@weir/pool';
import { retryAfterOf } from '@weir/retry';

/** A host may refuse some URLs at any pace. Below this one, `Retry-After` alone sets the waits. */
const LEAST_PACE = 5;

export function hostScaling(initial: number): ScalingPolicy {
  const policy = adaptive({ initial, isOverload: (error) => retryAfterOf(error) !== 0 });
  return (bounds) => {
    const scaler = policy(bounds);
    return {
      initial,
      onSample: (sample) => scaler.onSample?.(sample),
      get pace() {
        return Math.max(scaler.pace ?? Infinity, LEAST_PACE);
      },
      get reason() {
        return scaler.reason;
      },
    };
  };
}
