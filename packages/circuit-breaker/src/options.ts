import { checkDuration, checkFunction, checkInteger, checkKeys } from '@weir/core';
import { consecutive, toRules, type TripPolicy, type TripRules } from './trip-policy.js';

export interface CircuitBreakerOptions {
  /** When to open. Default: `consecutive(5)`. */
  trip?: TripPolicy | undefined;
  /**
   * Milliseconds to stay open. A function gets the openings since the breaker was last closed
   * (from 1) and the cooldown before this one (0 at first), so a `Backoff` fits. Default: 10,000.
   */
  cooldown?: number | ((timesOpened: number, previous: number) => number) | undefined;
  /** Calls admitted when half-open. All must succeed for the breaker to close. Default: 1. */
  probes?: number | undefined;
  /** Milliseconds until a silent probe's place goes to another call. Default: 30,000. */
  probeTimeout?: number | undefined;
  /** Return false for an error that is neither success nor failure. Default: all errors count. */
  isFailure?: ((error: unknown) => boolean) | undefined;
}

/** The options, checked and with their defaults. */
export interface Settings {
  readonly trip: TripRules;
  readonly cooldown: NonNullable<CircuitBreakerOptions['cooldown']>;
  readonly probes: number;
  readonly probeTimeout: number;
  readonly isFailure: (error: unknown) => boolean;
}

export const DEFAULT_COOLDOWN = 10_000;

export function toSettings(options: CircuitBreakerOptions): Settings {
  checkKeys(
    'CircuitBreaker',
    options,
    ['trip', 'cooldown', 'probes', 'probeTimeout', 'isFailure'],
    {
      resetTimeout: 'cooldown',
      halfOpenAfter: 'cooldown',
      timeout: 'probeTimeout',
      threshold: 'trip',
      failureThreshold: 'trip',
    },
  );
  const {
    trip = consecutive(5),
    cooldown = DEFAULT_COOLDOWN,
    probes = 1,
    probeTimeout = 30_000,
    isFailure = () => true,
  } = options;
  return {
    trip: toRules(trip),
    cooldown: typeof cooldown === 'function' ? cooldown : checkDuration('cooldown', cooldown),
    probes: checkInteger('probes', probes, 1),
    probeTimeout: checkDuration('probeTimeout', probeTimeout),
    isFailure: checkFunction('isFailure', isFailure),
  };
}
