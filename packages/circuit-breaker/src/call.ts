import { now } from '@weir/core';
import type { Settings } from './options.js';

export type Outcome = 'succeeded' | 'failed' | 'ignored';

/** An admitted call. Each function turns one way of ending into an outcome. */
export interface Call {
  /** Passes the value on. */
  readonly success: <T>(value?: T) => T | undefined;
  /** With no argument, which is not the same as `undefined`, `isFailure` is not asked. */
  readonly failure: (...error: [error?: unknown]) => void;
  readonly ignore: () => void;
  readonly failAndRethrow: (error: unknown) => never;
}

export function newCall(
  { trip: { slowAfter }, isFailure }: Settings,
  signal: AbortSignal | undefined,
  record: (outcome: Outcome) => void,
): Call {
  const slowAt = slowAfter === Infinity ? undefined : now() + slowAfter;
  const failure: Call['failure'] = (...error) => {
    let outcome: Outcome = 'ignored';
    try {
      if (!isCancelled(signal) && (error.length === 0 || isFailure(error[0]))) outcome = 'failed';
    } finally {
      record(outcome);
    }
  };
  return {
    success: (value) => {
      record(slowAt !== undefined && now() > slowAt ? 'failed' : 'succeeded');
      return value;
    },
    failure,
    ignore: () => record('ignored'),
    failAndRethrow: (error) => {
      failure(error);
      throw error;
    },
  };
}

/** A caller that gives up says nothing about the service, unless it gave up because of time. */
function isCancelled(signal: AbortSignal | undefined): boolean {
  if (!signal?.aborted) return false;
  return (signal.reason as Partial<Error> | null)?.name !== 'TimeoutError';
}
