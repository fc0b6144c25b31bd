import { CircuitBreaker, consecutive, failureRate } from '@weir/circuit-breaker';
import { expect, test, vi } from 'vitest';
import { fail, fragile, opened } from './helpers.js';

test('only the first report counts', () => {
  const isFailure = vi.fn(() => true);
  const breaker = fragile({ isFailure });
  const ticket = breaker.tryAcquire();
  ticket.success();
  ticket.success();
  ticket.failure('down');
  ticket.ignore();
  expect(breaker.stats()).toMatchObject({ state: 'closed', succeeded: 1, failed: 0, ignored: 0 });
  expect(isFailure).not.toHaveBeenCalled();
});

test('isFailure is asked about any error given, and not when there is none', () => {
  const breaker = fragile({ isFailure: () => false });
  breaker.tryAcquire().failure('not found');
  breaker.tryAcquire().failure(undefined);
  expect(breaker.state).toBe('closed');
  breaker.tryAcquire().failure();
  expect(breaker.state).toBe('open');
});

test('an isFailure that throws releases the ticket, and throws to the reporter', () => {
  const breaker = fragile({ cooldown: 0, isFailure: (error) => error.status >= 500 });
  breaker.tryAcquire().failure({ status: 503 });
  const probe = breaker.tryAcquire();
  expect(() => probe.failure(null)).toThrow(TypeError);
  probe.success();
  expect([breaker.state, breaker.available]).toEqual(['half-open', 1]);
});

test('`using` frees a probe that was not reported', () => {
  const breaker = opened({ cooldown: 0 });
  {
    using probe = breaker.tryAcquire();
    expect([typeof probe, breaker.available]).toEqual(['object', 0]);
  }
  expect([breaker.state, breaker.available]).toEqual(['half-open', 1]);
});

test.each([
  ['a streak', consecutive(2)],
  ['a window of calls', failureRate({ threshold: 1, window: { calls: 2 } })],
  ['a window of time', failureRate({ threshold: 1, minCalls: 2, window: { duration: 1e9 } })],
])('ignored tickets leave no trace in %s', (_, trip) => {
  const breaker = new CircuitBreaker({ trip });
  fail(breaker);
  for (let i = 0; i < 20; i++) breaker.tryAcquire().ignore();
  expect(breaker.state).toBe('closed');
  fail(breaker);
  expect(breaker.state).toBe('open');
});
