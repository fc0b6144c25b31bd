import {
  checkDuration,
  checkInteger,
  checkInterval,
  checkKeys,
  checkNumber,
  invalid,
} from '@weir/core';
import { toPolicy, type TripPolicy } from './trip-policy.js';
import { CountWindow, type ResultWindow, TimeWindow } from './windows.js';

export interface FailureRateOptions {
  /** The share of finished calls, from 0 to 1, at or above which the breaker opens. */
  threshold: number;
  /** Which calls count: the last so many, or those that finished in the last so many ms. */
  window: { calls: number } | { duration: number };
  /** Fewer calls than this in the window never open it. Default: 10, or `window.calls` if less. */
  minCalls?: number | undefined;
  /** A call or a probe that succeeds after more than this many ms counts as failed. */
  slowAfter?: number | undefined;
}

/** Opens when too large a share of the recent calls have failed. */
export function failureRate(options: FailureRateOptions): TripPolicy {
  checkKeys('failureRate', options, ['threshold', 'window', 'minCalls', 'slowAfter']);
  const { capacity, newWindow } = readWindow(options.window);
  const { threshold, minCalls = Math.min(10, capacity), slowAfter = Infinity } = options;
  checkNumber('threshold', threshold, 0, 1);
  if (checkInteger('minCalls', minCalls, 1) > capacity) {
    throw invalid('minCalls', `at most window.calls (${capacity})`, minCalls, 'number');
  }
  return toPolicy({
    slowAfter: checkDuration('slowAfter', slowAfter),
    newJudge() {
      const window = newWindow();
      return (failed) => {
        window.add(failed);
        const { calls, failures } = window;
        // A threshold of 0 means "any failure", not "always".
        return failures > 0 && calls >= minCalls && failures / calls >= threshold;
      };
    },
  });
}

function readWindow(window: { calls?: number; duration?: number }): {
  capacity: number;
  newWindow: () => ResultWindow;
} {
  checkKeys('window', window, ['calls', 'duration']);
  const { calls, duration } = window;
  if ((calls === undefined) === (duration === undefined)) {
    const given = calls === undefined ? 'neither' : 'both';
    throw new TypeError(`window must have either calls or duration, got ${given}`);
  }
  if (calls !== undefined) {
    return {
      capacity: checkInteger('window.calls', calls, 1),
      newWindow: () => new CountWindow(calls),
    };
  }
  const length = checkInterval('window.duration', duration);
  return { capacity: Infinity, newWindow: () => new TimeWindow(length) };
}
