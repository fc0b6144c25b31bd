import { CircuitBreaker, CircuitOpenError, consecutive } from '@weir/circuit-breaker';
import { expect, test, vi } from 'vitest';
import { advance, flush, useFakeTime } from '../../../test/support/index.js';
import { changesOf, fail, fragile, opened, start, succeed } from './helpers.js';

useFakeTime();

const view = (breaker) => [breaker.state, breaker.available, breaker.retryAfter];

test('by default five failures open it for ten seconds, and one probe closes it', async () => {
  const breaker = new CircuitBreaker();
  fail(breaker, 4);
  expect(view(breaker)).toEqual(['closed', Infinity, 0]);
  fail(breaker);
  expect(view(breaker)).toEqual(['open', 0, 10_000]);
  expect(vi.getTimerCount()).toBe(0);
  await advance(9999);
  expect(view(breaker)).toEqual(['open', 0, 1]);
  await advance(1);
  expect(view(breaker)).toEqual(['half-open', 1, 0]);
  succeed(breaker);
  fail(breaker, 4);
  expect(breaker.state).toBe('closed');
});

test('eight concurrent failures open it once, and the cooldown runs from the fifth', async () => {
  const breaker = new CircuitBreaker();
  const changes = changesOf(breaker);
  for (const call of Array.from({ length: 8 }, () => start(breaker))) {
    call.reject('down');
    await advance(100);
  }
  expect(changes).toEqual(['closed > open']);
  expect(breaker.retryAfter).toBe(10_000 - 400);
});

test('of 100 calls at the end of the cooldown, exactly `probes` get through', async () => {
  const breaker = opened({ probes: 3 });
  await advance(1000);
  const calls = Array.from({ length: 100 }, () => start(breaker));
  await flush();
  expect(calls.filter(({ result }) => result.error instanceof CircuitOpenError)).toEqual(
    calls.slice(3),
  );
  expect(calls[3].result.error.retryAfter).toBe(breaker.retryAfter);
});

test.each([
  ['success', 'closed'],
  ['failure', 'open'],
])('the last probe decides: %s leaves it %s', async (report, state) => {
  const breaker = opened({ probes: 3 });
  await advance(1000);
  succeed(breaker, 2);
  expect(view(breaker)).toEqual(['half-open', 1, 0]);
  breaker.tryAcquire()[report]();
  expect(breaker.state).toBe(state);
});

test.each(['success', 'failure', 'ignore'])(
  '%s from before the trip decides nothing',
  async (report) => {
    const breaker = fragile();
    const [duringHalfOpen, afterClosing] = [breaker.tryAcquire(), breaker.tryAcquire()];
    fail(breaker);
    await advance(1000);
    const probe = breaker.tryAcquire();
    duringHalfOpen[report]();
    expect(view(breaker)).toEqual(['half-open', 0, 0]);
    probe.success();
    afterClosing[report]();
    expect(breaker.state).toBe('closed');
  },
);

test('a run from before a reset is not confused with one from after it', async () => {
  const breaker = fragile();
  const before = start(breaker);
  breaker.reset();
  const after = start(breaker);
  before.reject('down');
  await flush();
  expect(breaker.state).toBe('closed');
  after.reject('down');
  await flush();
  expect(breaker.state).toBe('open');
});

test('a probe that is aborted, or throws an ignored error, gives up its place', async () => {
  const breaker = opened({ isFailure: (error) => error !== 'not found' });
  await advance(1000);
  const controller = new AbortController();
  const aborted = start(breaker, { signal: controller.signal });
  controller.abort();
  aborted.reject('down');
  await flush();
  expect(view(breaker)).toEqual(['half-open', 1, 0]);
  start(breaker).reject('not found');
  await flush();
  expect(view(breaker)).toEqual(['half-open', 1, 0]);
});

test.each([
  ['success', ['closed', Infinity, 0]],
  ['failure', ['open', 0, 1000]],
  ['ignore', ['half-open', 0, 0]],
])('a hung probe is replaced, and its late %s still counts', async (report, expected) => {
  const breaker = opened();
  await advance(1000);
  const hung = breaker.tryAcquire();
  await advance(29_999);
  expect(breaker.tryAcquire()).toBeUndefined();
  await advance(1);
  expect(breaker.tryAcquire()).toBeDefined();
  hung[report]();
  expect(view(breaker)).toEqual(expected);
});

test('a late success never makes `available` negative', async () => {
  const breaker = opened({ probes: 2, probeTimeout: 50 });
  await advance(1000);
  const hung = breaker.tryAcquire();
  await advance(50);
  breaker.tryAcquire();
  breaker.tryAcquire();
  hung.success();
  expect(view(breaker)).toEqual(['half-open', 0, 0]);
});

test('a cooldown function counts openings from 1, and again after closing', async () => {
  const cooldown = vi.fn((times) => times * 100);
  const breaker = opened({ cooldown });
  await advance(100);
  fail(breaker);
  expect(breaker.retryAfter).toBe(200);
  await advance(200);
  succeed(breaker);
  fail(breaker);
  expect(cooldown.mock.calls).toEqual([
    [1, 0],
    [2, 100],
    [1, 0],
  ]);
});

test('a cooldown of 0 is half-open at once', () => {
  expect(view(opened({ cooldown: 0 }))).toEqual(['half-open', 1, 0]);
});

test('isolate holds it open against time and running probes, until reset', async () => {
  const breaker = opened();
  await advance(1000);
  const probe = breaker.tryAcquire();
  breaker.isolate();
  probe.success();
  await advance(1e9);
  expect(view(breaker)).toEqual(['open', 0, Infinity]);
  expect(breaker.stats().isolated).toBe(true);
  await expect(breaker.run(() => 1)).rejects.toThrow('The circuit is isolated');
  breaker.reset();
  expect(breaker.stats()).toMatchObject({ state: 'closed', isolated: false });
});

test('a cooldown function can isolate its breaker', () => {
  const breaker = fragile({ cooldown: () => (breaker.isolate(), 5) });
  fail(breaker);
  expect(breaker.retryAfter).toBe(Infinity);
});

test('reset forgets past failures and running calls', () => {
  const breaker = new CircuitBreaker({ trip: consecutive(2) });
  const running = breaker.tryAcquire();
  fail(breaker);
  breaker.reset();
  running.failure();
  fail(breaker);
  expect(breaker.state).toBe('closed');
});

test('stats are a snapshot of totals that outlive a reset', () => {
  const breaker = fragile();
  succeed(breaker, 3);
  breaker.tryAcquire().ignore();
  fail(breaker);
  breaker.tryAcquire();
  breaker.tryAcquire();
  const before = breaker.stats();
  breaker.reset();
  succeed(breaker);
  expect(before).toEqual({
    state: 'open',
    isolated: false,
    succeeded: 3,
    failed: 1,
    ignored: 1,
    rejected: 2,
    opened: 1,
  });
  expect(breaker.stats()).toEqual({ ...before, state: 'closed', succeeded: 4 });
});
