import { defer } from '../../../test/support/index.js';

/** A function whose calls stay pending: `calls[n]` has the context, the start time and the settlers. */
export function manualAttempts() {
  const calls = [];
  const origin = performance.now();
  const fn = (context) => {
    const call = { ...defer(), context, at: performance.now() - origin };
    calls.push(call);
    return call.promise;
  };
  return { fn, calls };
}
