import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { Pool } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { describe, expect, test, vi } from 'vitest';
import { advance, flush, throwing, track, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

const noop = () => {};
const never = () => new Promise(noop);
const limiter = () => new RateLimiter({ limit: 1, interval: 20 });
const breaker = () => new CircuitBreaker({ trip: consecutive(1), cooldown: 20 });
const failingOnce = () => vi.fn(() => ({})).mockImplementationOnce(throwing('down'));
const discardTimers = () => vi.useRealTimers().useFakeTimers();

test('a time slice ends when its timer is discarded', async () => {
  const pool = new Pool();
  await pool.run(noop);
  discardTimers();
  await advance(1000);
  const task = track(pool.run(noop));
  await flush();
  expect(task.state).toBe('fulfilled');
});

test("a consumer's backoff ends when its timer is discarded", async () => {
  const pool = new Pool();
  pool.on('error', noop);
  const next = vi.fn(never).mockImplementationOnce(throwing('down'));
  pool.consume({ next }, noop);
  await flush();
  discardTimers();
  await pool.run(noop);
  await advance(5000);
  expect(next).toHaveBeenCalledTimes(2);
});

describe.each([
  ['a delay', () => ({}), noop, { delay: 20 }],
  ['a rate limit', () => ({ rateLimit: limiter() }), noop],
  ["a key's rate limit", () => ({ perKey: () => ({ rateLimit: limiter() }) }), noop, { key: 'a' }],
  ['a breaker', () => ({ breaker: breaker(), whenOpen: 'hold' }), throwing('down')],
  ['a second try at a worker', () => ({ worker: { create: failingOnce() } }), noop],
  ['a tick', () => ({ scaling: () => ({ initial: 1, interval: 20, onTick: () => 2 }) }), never],
])('a task left waiting for %s whose timer is discarded', (_, options, first, task = {}) => {
  test.each([
    ['run', (pool) => pool.run(noop, task)],
    ['idle', (pool) => pool.idle()],
    ['close', (pool) => pool.close()],
  ])('goes on after %s', async (_, call) => {
    const pool = new Pool(options());
    track(pool.run(first, task));
    await flush();
    const left = track(pool.run(noop, task));
    await flush();
    discardTimers();
    expect(left.state).toBe('pending');
    track(call(pool));
    await advance(1000);
    expect(left.state).toBe('fulfilled');
  });
});
