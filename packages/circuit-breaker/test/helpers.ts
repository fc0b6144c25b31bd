import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { defer, track } from '../../../test/support/index.js';

export const succeed = (breaker, times = 1) => {
  while (times-- > 0) breaker.tryAcquire().success();
};

export const fail = (breaker, times = 1) => {
  while (times-- > 0) breaker.tryAcquire().failure(new Error('down'));
};

/** A breaker that one failure opens for a second. */
export const fragile = (options) =>
  new CircuitBreaker({ trip: consecutive(1), cooldown: 1000, ...options });

export function opened(options) {
  const breaker = fragile(options);
  fail(breaker);
  return breaker;
}

/** A call through `run` that the test ends by hand. */
export function start(breaker, options) {
  const { promise, resolve, reject } = defer();
  return { resolve, reject, result: track(breaker.run(() => promise, options)) };
}

export function changesOf(breaker) {
  const changes = [];
  breaker.on('state', ({ from, to }) => changes.push(`${from} > ${to}`));
  return changes;
}
