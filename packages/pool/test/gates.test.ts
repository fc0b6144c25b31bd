import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { CircuitOpenError, ClosedError, Pool } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { describe, expect, test, vi } from 'vitest';
import {
  advance,
  boom,
  flush,
  noop,
  numberedWorkers,
  range,
  setUp,
  sleep,
  throwing,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

function withBreaker(whenOpen, options = {}, breakerOptions = {}) {
  const breaker = new CircuitBreaker({ trip: consecutive(1), cooldown: 1000, ...breakerOptions });
  return { breaker, ...setUp({ breaker, whenOpen, ...options }) };
}

describe('breaker', () => {
  test('reject fails queued tasks without running them', async () => {
    const { pool, run, started, fail } = withBreaker('reject');
    run('a');
    const refused = run('b');
    await fail('a');
    expect(refused.error).toBeInstanceOf(CircuitOpenError);
    expect([refused.error.retryAfter, started]).toEqual([1000, ['a']]);
    expect(pool.stats()).toMatchObject({ failed: 2, rejected: 0 });
  });

  test('a refused attempt is retried after the cooldown', async () => {
    const { run, started, fail } = withBreaker('reject');
    run('a');
    run('b', { retry: { backoff: 1 } });
    await fail('a');
    await advance(1001);
    expect(started).toEqual(['a', 'b']);
  });

  test.each([Infinity, 0])(
    'hold sends one probe, then the rest (queueSize %d)',
    async (queueSize) => {
      const { run, started, fail, finish } = withBreaker('hold', { maxWorkers: 5, queueSize });
      run('a');
      await fail('a');
      ['probe', 'b', 'c'].forEach((name) => run(name));
      await advance(999);
      expect(started).toEqual(['a']);
      await advance(1);
      expect(started).toEqual(['a', 'probe']);
      await finish('probe');
      expect(started).toEqual(['a', 'probe', 'b', 'c']);
    },
  );

  test('a runTimeout is a failure, and a cancellation is not', async () => {
    const { breaker, add } = withBreaker('reject', { maxWorkers: 2 });
    add('cancelled').cancel();
    expect(breaker.state).toBe('closed');
    add('slow', { runTimeout: 10 });
    await advance(10);
    expect(breaker.state).toBe('open');
  });

  test('a cancelled probe makes way for another', async () => {
    const { add, started, fail } = withBreaker('hold', { maxWorkers: 2 });
    add('a');
    await fail('a');
    const probe = add('probe');
    add('b');
    await advance(1000);
    probe.cancel();
    await flush();
    expect(started).toEqual(['a', 'probe', 'b']);
  });

  test('a task that waits for its worker does not hold the probe', async () => {
    const worker = { create: () => sleep(5000) };
    const { breaker, run } = withBreaker('hold', { worker });
    breaker.tryAcquire().failure();
    run('a');
    await advance(2000);
    expect(breaker.tryAcquire()).toBeDefined();
  });

  test('an isFailure that throws rejects that task', async () => {
    const { pool } = withBreaker('reject', { retry: 3 }, { isFailure: throwing(boom) });
    await expect(pool.run(throwing(new Error('first')))).rejects.toBe(boom);
  });
});

describe('rate limit', () => {
  const limiter = (limit) => new RateLimiter({ limit, interval: 1000 });

  test.each([
    ['by default', {}],
    ['with queueSize 0', { queueSize: 0 }],
    ['with workers', { worker: numberedWorkers().worker }],
  ])('%s, retries count, and nothing waits while a start is allowed', async (_, options) => {
    const pool = new Pool({ rateLimit: limiter(4), retry: { backoff: 0 }, ...options });
    const origin = performance.now();
    const starts = [];
    const failOnce = ({ attempt }) => {
      starts.push(performance.now() - origin);
      if (attempt === 1) throw boom;
    };
    range(4).forEach(() => pool.run(failOnce));
    for (const gap of [2500, 100, 100]) {
      await advance(gap);
      void pool.run(failOnce);
    }
    await advance(5000);
    const expected = [0, 0, 0, 0, 1000, 1000, 1000, 1000, 2500, 2500, 2600, 2600, 3500, 3500];
    // A retry with no delay still waits for a timer, which takes up to a millisecond.
    expect(starts.map((time) => time - (time % 10))).toEqual(expected);
    for (const [index, time] of starts.slice(4).entries()) {
      expect(time - starts[index]).toBeGreaterThanOrEqual(1000);
    }
  });

  test('time in the queue spends no permit', async () => {
    const rateLimit = limiter(2);
    const { run } = setUp({ rateLimit });
    range(5).forEach((name) => run(name));
    await flush();
    expect(rateLimit.available).toBe(1);
  });

  test('an attempt that the breaker refuses spends no permit', async () => {
    const rateLimit = limiter(1);
    const { breaker, pool } = withBreaker('reject', { rateLimit });
    breaker.isolate();
    await expect(pool.run(noop)).rejects.toBeInstanceOf(CircuitOpenError);
    expect(rateLimit.available).toBe(1);
  });

  test('a permit goes to whichever task leads when it comes', async () => {
    const { run, started } = setUp({ rateLimit: limiter(1), maxWorkers: 5 });
    run('a');
    run('b');
    await advance(500);
    run('urgent', { priority: 1 });
    await advance(500);
    expect(started).toEqual(['a', 'urgent']);
  });

  test('cancelling the last waiting task leaves no timer and takes no permit', async () => {
    const rateLimit = limiter(1);
    const { add } = setUp({ rateLimit, maxWorkers: 2, idleTimeout: Infinity });
    add('a');
    add('b').cancel();
    await advance(1);
    expect(vi.getTimerCount()).toBe(0);
    await advance(999);
    expect(rateLimit.available).toBe(1);
  });

  test('closing the limiter fails waiting tasks, and closing the pool leaves it open', async () => {
    const rateLimit = limiter(1);
    await new Pool({ rateLimit }).close();
    expect(rateLimit.tryAcquire()).toBe(true);
    const waiting = track(new Pool({ rateLimit }).run(noop));
    rateLimit.close();
    await flush();
    expect(waiting.error).toBeInstanceOf(ClosedError);
  });
});
