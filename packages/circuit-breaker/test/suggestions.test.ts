import { CircuitBreaker } from '@weir/circuit-breaker';
import { expect, test } from 'vitest';

test.each([
  ['resetTimeout', 'cooldown'],
  ['halfOpenAfter', 'cooldown'],
  ['timeout', 'probeTimeout'],
  ['threshold', 'trip'],
  ['failureThreshold', 'trip'],
])("another library's %s is refused, and %s suggested", (given, meant) => {
  expect(() => new CircuitBreaker({ [given]: 1 })).toThrow(`Did you mean "${meant}"?`);
});
