import { exponential, RetryBudget, RetryPolicy } from '@weir/retry';
import { expect, test, vi } from 'vitest';
import { advance, captureUncaught, flush, useFakeTime } from '../../../test/support/index.js';

useFakeTime();
const failure = new Error('failed');
const start = (options) => new RetryPolicy(options).start();
const thrownBy = (fn) => {
  try {
    fn();
  } catch (error) {
    return error;
  }
};

test('a number is the retries, and the default is three', () => {
  const allowed = (options) => [1, 2, 3, 4].map((n) => start(options).next(failure, n) >= 0);
  expect(allowed()).toEqual([true, true, true, false]);
  expect(allowed(1)).toEqual([true, false, false, false]);
  expect(allowed(0)).toEqual([false, false, false, false]);
  expect(start(Infinity).next(failure, 1e9)).toBeLessThanOrEqual(30_000);
});

test('each schedule of a policy has its own deadline, counted from start', async () => {
  const policy = new RetryPolicy({ deadline: 100 });
  await advance(500);
  const early = policy.start();
  await advance(60);
  const late = policy.start();
  expect([early.remaining(), late.remaining()]).toEqual([40, 100]);
  await advance(60);
  expect([early.remaining(), late.remaining()]).toEqual([0, 40]);
  expect(start().remaining()).toBe(Infinity);
  expect(vi.getTimerCount()).toBe(0);
});

test('a delay that would reach the deadline, or never end, gives up', () => {
  expect(start({ deadline: 100, backoff: 99 }).next(failure, 1)).toBe(99);
  expect(start({ deadline: 100, backoff: 100 }).next(failure, 1)).toBeUndefined();
  expect(start({ deadline: 100, backoff: 50 }).next({ retryAfter: 60 }, 1)).toBeUndefined();
  expect(start({ backoff: Infinity }).next(failure, 1)).toBeUndefined();
});

test('backoff gets its own previous result, without the hint and not that of another call', () => {
  const backoff = vi.fn((attempt) => attempt * 10);
  const policy = new RetryPolicy({ backoff });
  const schedule = policy.start();
  expect(schedule.next({ retryAfter: 500 }, 1)).toBe(510);
  policy.start().next(failure, 1);
  schedule.next(failure, 2);
  expect(backoff.mock.calls).toEqual([
    [1, 0],
    [1, 0],
    [2, 10],
  ]);
});

test('by default only retryable === false is final, and retryIf replaces that rule', () => {
  for (const error of [undefined, null, 'text', { retryable: 0 }, { retryable: true }]) {
    expect(start({ backoff: 5 }).next(error, 1)).toBe(5);
  }
  expect(start().next({ retryable: false }, 1)).toBeUndefined();
  expect(start({ backoff: 5, retryIf: () => true }).next({ retryable: false }, 1)).toBe(5);
  expect(start({ retryIf: (_, attempt) => attempt < 2 }).next(failure, 2)).toBeUndefined();
});

test('a hint above maxRetryAfter gives up, and a meaningless one is ignored', () => {
  const delayFor = (retryAfter, options) =>
    start({ backoff: 5, ...options }).next({ retryAfter }, 1);
  expect(delayFor(60_000)).toBe(60_005);
  expect(delayFor(60_001)).toBeUndefined();
  expect(delayFor(Infinity, { maxRetryAfter: Infinity })).toBeUndefined();
  expect(delayFor(11, { maxRetryAfter: 10 })).toBeUndefined();
  expect(delayFor(11, { retryAfter: () => 20 })).toBe(25);
  for (const junk of [NaN, -1, '120', null]) expect(delayFor(junk)).toBe(5);
});

test('only a retry that will happen is charged to the budget and reported', () => {
  const budget = new RetryBudget({ ratio: 0, minPerSecond: 1 });
  const onRetry = vi.fn();
  const schedule = start({ budget, onRetry, backoff: 5, deadline: 100 });
  schedule.next({ retryable: false }, 1);
  schedule.next({ retryAfter: 200 }, 1);
  schedule.next(failure, 4);
  expect(schedule.next(failure, 1)).toBe(5);
  expect(schedule.next(failure, 2)).toBeUndefined();
  expect(onRetry.mock.calls).toEqual([[{ error: failure, attempt: 1, delay: 5 }]]);
});

test('an onRetry that throws is reported as uncaught and changes no decision', async () => {
  const uncaught = captureUncaught();
  const onRetry = () => {
    throw failure;
  };
  expect(start({ backoff: 5, onRetry }).next('other', 1)).toBe(5);
  await flush();
  expect(uncaught).toEqual([failure]);
});

test.each([
  ['backoff', () => NaN, RangeError],
  ['backoff', () => -1, RangeError],
  ['backoff', exponential.bind(null, {}), TypeError],
  ['retryAfter', () => '120', TypeError],
  ['retryIf', async () => false, TypeError],
])('a bad result from %s is named, and keeps the failure as its cause', (name, fn, Kind) => {
  const error = thrownBy(() => start({ [name]: fn }).next(failure, 1));
  expect(error).toBeInstanceOf(Kind);
  expect(error.message).toContain(`The result of ${name} must be`);
  expect(error.cause).toBe(failure);
});

test('changing the options afterwards changes nothing', () => {
  const options = { backoff: 5 };
  const policy = new RetryPolicy(options);
  options.backoff = -1;
  expect(policy.start().next(failure, 1)).toBe(5);
});

test('a policy refuses the options that only a running call has', () => {
  expect(() => new RetryPolicy({ runTimeout: 5 })).toThrow('Unknown retry option "runTimeout"');
  expect(() => new RetryPolicy({ maxAttempts: 5 })).toThrow('Did you mean "retries"?');
  expect(() => new RetryPolicy(-1)).toThrow(RangeError);
  expect(() => new RetryPolicy(true)).toThrow(TypeError);
});
