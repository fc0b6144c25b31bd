import { CircuitBreaker, consecutive, failureRate } from '@weir/circuit-breaker';
import { expect, test } from 'vitest';

test.each([
  [{ trip: 5 }, TypeError, /^trip must be a policy .* got 5$/],
  [{ trip: null }, TypeError, /^trip must be/],
  [{ cooldown: -1 }, RangeError, /^cooldown must be .* got -1$/],
  [{ cooldown: '1s' }, TypeError, /^cooldown must be .* got "1s"$/],
  [{ probes: 0 }, RangeError, /^probes must be an integer of at least 1, got 0$/],
  [{ probeTimeout: NaN }, RangeError, /^probeTimeout must be/],
  [{ isFailure: true }, TypeError, /^isFailure must be a function/],
  [{ resetTimeout: 5 }, TypeError, /Did you mean "cooldown"/],
  [{ timeout: 5 }, TypeError, /Did you mean "probeTimeout"/],
  [{ threshold: 5 }, TypeError, /Did you mean "trip"/],
])('the constructor refuses %o', (options, kind, message) => {
  expect(() => new CircuitBreaker(options)).toThrow(kind);
  expect(() => new CircuitBreaker(options)).toThrow(message);
});

test.each([
  [{ threshold: 50 }, /^threshold must be a number from 0 to 1, got 50$/],
  [{ window: undefined }, /^window .*must be an object/],
  [{ window: {} }, /either calls or duration, got neither/],
  [{ window: { calls: 1, duration: 1 } }, /either calls or duration, got both/],
  [{ window: { calls: 0 } }, /^window.calls must be/],
  [{ window: { duration: 0 } }, /^window.duration must be/],
  [{ minCalls: 21 }, /^minCalls must be at most window.calls \(20\), got 21$/],
  [{ slowAfter: -1 }, /^slowAfter must be/],
  [{ mincalls: 3 }, /Did you mean "minCalls"/],
])('failureRate refuses %o', (options, message) => {
  expect(() => failureRate({ threshold: 0.5, window: { calls: 20 }, ...options })).toThrow(message);
});

test('consecutive refuses 0', () => {
  expect(() => consecutive(0)).toThrow(RangeError);
});

test('an option set to undefined is absent', () => {
  const options = { trip: undefined, cooldown: undefined, probes: undefined, other: undefined };
  expect(new CircuitBreaker(options).state).toBe('closed');
});

test('bad arguments reject, and are not held against the service', async () => {
  const breaker = new CircuitBreaker();
  await expect(breaker.run(Promise.resolve())).rejects.toThrow('fn must be a function');
  await expect(breaker.run(() => 1, { signal: {} })).rejects.toThrow('signal must be');
  await expect(breaker.ready({ timeout: -1 })).rejects.toThrow(RangeError);
  expect(breaker.stats().failed).toBe(0);
});

test('a misspelt signal is refused with the right name', async () => {
  const running = new CircuitBreaker().run(() => 1, { singal: AbortSignal.abort() });
  await expect(running).rejects.toThrow('Did you mean "signal"?');
});
