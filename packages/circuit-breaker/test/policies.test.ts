import { CircuitBreaker, consecutive, failureRate } from '@weir/circuit-breaker';
import { expect, test, vi } from 'vitest';
import { seededRandom, useFakeTime } from '../../../test/support/index.js';
import { fail, succeed } from './helpers.js';

useFakeTime();

const byRate = (options) => new CircuitBreaker({ trip: failureRate(options) });

test('a success ends a streak', () => {
  const breaker = new CircuitBreaker({ trip: consecutive(3) });
  fail(breaker, 2);
  succeed(breaker);
  fail(breaker, 2);
  expect(breaker.state).toBe('closed');
  fail(breaker);
  expect(breaker.state).toBe('open');
});

test.each([consecutive(2), failureRate({ threshold: 1, window: { calls: 2 } })])(
  'breakers that share a policy share no counts',
  (trip) => {
    const [a, b] = [new CircuitBreaker({ trip }), new CircuitBreaker({ trip })];
    fail(a);
    fail(b);
    fail(a);
    expect([a.state, b.state]).toEqual(['open', 'closed']);
  },
);

test('it opens exactly at the threshold, once ten calls have finished', () => {
  const breaker = byRate({ threshold: 0.3, window: { calls: 100 } });
  breaker.tryAcquire();
  fail(breaker, 3);
  succeed(breaker, 6);
  expect(breaker.state).toBe('closed');
  succeed(breaker);
  expect(breaker.state).toBe('open');
});

test('a threshold of 0 still needs a failure', () => {
  const breaker = byRate({ threshold: 0, window: { calls: 10 } });
  succeed(breaker, 20);
  fail(breaker);
  expect(breaker.state).toBe('open');
});

test.each([
  [59_999, 'open'],
  [60_000, 'closed'],
])('nine failures, %i ms of silence in a window of a minute, one more: %s', (silence, state) => {
  const breaker = byRate({ threshold: 0.5, window: { duration: 60_000 } });
  fail(breaker, 9);
  vi.advanceTimersByTime(silence);
  fail(breaker);
  expect(breaker.state).toBe(state);
});

test('a slow success counts as failed, for a probe too', () => {
  const breaker = byRate({ threshold: 1, slowAfter: 100, window: { calls: 1 } });
  const succeedAfter = (ms) => {
    const ticket = breaker.tryAcquire();
    vi.advanceTimersByTime(ms);
    ticket.success();
    return breaker.state;
  };
  expect([succeedAfter(100), succeedAfter(101)]).toEqual(['closed', 'open']);
  vi.advanceTimersByTime(10_000);
  expect(succeedAfter(101)).toBe('open');
});

test.each([{ calls: 12 }, { duration: 200 }, { duration: Infinity }])(
  'a window of %o agrees with a recount of the whole history',
  (window) => {
    const random = seededRandom(7);
    const breaker = byRate({ threshold: 0.5, minCalls: 6, window });
    let history = [];
    for (let step = 0; step < 1000; step++) {
      vi.advanceTimersByTime(Math.floor(random() * 40));
      const time = performance.now();
      const failed = random() < (window.duration === Infinity ? 0.55 : 0.35);
      (failed ? fail : succeed)(breaker);
      history.push({ time, failed });
      const recent = window.calls
        ? history.slice(-window.calls)
        : history.filter((call) => time - call.time < window.duration);
      const trips =
        recent.length >= 6 && recent.filter((call) => call.failed).length * 2 >= recent.length;
      expect(breaker.state).toBe(trips ? 'open' : 'closed');
      if (trips) {
        breaker.reset();
        history = [];
      }
    }
    expect(breaker.stats().opened).toBeGreaterThan(5);
  },
);
