import { exponential } from '@weir/retry';
import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => void vi.restoreAllMocks());
const JITTERS = ['full', 'equal', 'decorrelated', 'none'];

/** The delays at the lowest, middle and highest random draw. */
function spread(backoff, attempt, previous) {
  return [0, 0.5, 1].map((draw) => {
    vi.spyOn(Math, 'random').mockReturnValue(draw);
    return backoff(attempt, previous);
  });
}

test('without jitter, delays double from 100 ms up to 30 s', () => {
  const backoff = exponential({ jitter: 'none' });
  expect([1, 2, 3, 9, 10].map((n) => backoff(n, 0))).toEqual([100, 200, 400, 25_600, 30_000]);
  expect(exponential({ jitter: 'none', initial: 10, factor: 3 })(3, 0)).toBe(90);
});

test('full jitter is the default, and equal jitter keeps half', () => {
  expect(spread(exponential(), 3, 0)).toEqual([0, 200, 400]);
  expect(spread(exponential({ jitter: 'equal' }), 3, 0)).toEqual([200, 300, 400]);
});

test('decorrelated jitter grows from the previous delay, or from initial when that is 0', () => {
  const backoff = exponential({ jitter: 'decorrelated' });
  expect(spread(backoff, 1, 0)).toEqual([100, 200, 300]);
  expect(spread(backoff, 2, 300)).toEqual([100, 500, 900]);
});

test.each(['full', 'equal', 'decorrelated'])(
  '%s jitter still spreads callers at the cap',
  (jitter) => {
    const [low, middle, high] = spread(exponential({ jitter, max: 1000 }), 50, 1000);
    expect(low).toBeLessThan(middle);
    expect(middle).toBeLessThan(high);
    expect(high).toBe(1000);
  },
);

test.each(JITTERS)('with %s jitter, even attempt 5,000 is finite and within the cap', (jitter) => {
  const extremes = [
    {},
    { initial: 0 },
    { max: 0 },
    { max: 50 },
    { max: Infinity },
    { initial: Infinity },
    { factor: Infinity },
  ];
  for (const options of extremes) {
    const backoff = exponential({ jitter, ...options });
    for (const delay of [...spread(backoff, 1, 0), ...spread(backoff, 5000, Number.MAX_VALUE)]) {
      expect(Number.isFinite(delay)).toBe(true);
      expect(delay).toBeGreaterThanOrEqual(0);
      expect(delay).toBeLessThanOrEqual(options.max ?? 30_000);
    }
  }
});
