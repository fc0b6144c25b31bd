import { adaptive, aimd, doubling, stepwise } from '@weir/pool';
import { expect, test } from 'vitest';

const makers = Object.entries({ stepwise, doubling, aimd, adaptive });
const bounds = { min: 2, max: 100 };
const tick = (policy, queued, saturated) =>
  policy(bounds).onTick({ limit: 8, running: saturated ? 8 : 1, queued, saturated });

test('stepwise grows above its threshold, and shrinks below three quarters of it', () => {
  const limits = [21, 20, 15, 14].map((queued) => tick(stepwise({ threshold: 20 }), queued, true));
  expect(limits).toEqual([9, 8, 8, 7]);
});

test.each([
  ['stepwise', stepwise(), 9, 7],
  ['doubling', doubling(), 16, 4],
])('%s grows only when every worker is busy, queue or none', (_, policy, more, fewer) => {
  expect(policy(bounds).initial).toBe(2);
  expect(tick(policy, 50, true)).toBe(more);
  expect(tick(policy, 0, true)).toBe(more);
  expect(tick(policy, 50, false)).toBe(8);
  expect(tick(policy, 0, false)).toBe(fewer);
});

function feed(scaler, limit, outcome, count, running) {
  for (let index = 0; index < count; index++) {
    limit = Math.floor(scaler.onSample({ duration: 1, outcome, running: running ?? limit, limit }));
  }
  return limit;
}

test('aimd grows by a step for each round of successes, unless the limit is unused', () => {
  expect(feed(aimd()(bounds), 8, 'success', 7)).toBe(8);
  expect(feed(aimd()(bounds), 8, 'success', 8 + 9)).toBe(10);
  expect(feed(aimd({ increase: 3 })(bounds), 8, 'success', 8)).toBe(11);
  expect(feed(aimd()(bounds), 8, 'success', 100, 3)).toBe(8);
});

test.each(['failure', 'timeout'])('aimd cuts once for a round that ends in %s', (outcome) => {
  expect(feed(aimd()(bounds), 16, outcome, 16)).toBe(12);
  expect(feed(aimd()(bounds), 16, outcome, 17)).toBe(9);
  expect(feed(aimd({ factor: 0.5 })(bounds), 16, outcome, 1)).toBe(8);
});

test.each(Object.entries({ aimd, adaptive }))('%s keeps each pool apart', (_, make) => {
  const policy = make({ initial: 8 });
  const expected = feed(policy(bounds), 8, 'success', 100);
  feed(policy(bounds), 8, 'failure', 3);
  expect(feed(policy(bounds), 8, 'success', 100)).toBe(expected);
});

test.each(makers)('%s checks its options', (_, make) => {
  expect(make({ initial: 7 })(bounds).initial).toBe(7);
  expect(() => make({ initial: 0 })).toThrow('initial must be an integer of at least 1, got 0');
  expect(() => make({ intial: 2 })).toThrow('Did you mean "initial"?');
});

test.each([
  [() => stepwise({ threshold: -1 }), RangeError, 'threshold'],
  [() => stepwise({ interval: 0 }), RangeError, 'interval'],
  [() => doubling({ interval: '1s' }), TypeError, 'interval'],
  [() => aimd({ factor: 1 }), RangeError, 'factor'],
  [() => aimd({ increase: 0.5 }), RangeError, 'increase'],
])('bad option %# is refused by name', (make, Kind, name) => {
  expect(make).toThrow(Kind);
  expect(make).toThrow(`${name} must be`);
});

test.each(makers)('%s left uncalled says so', (name, make) => {
  expect(() => make(bounds)).toThrow(`scaling: ${name}()`);
});
