import { retry, TimeoutError } from '@weir/retry';
import { describe, expect, test, vi } from 'vitest';
import { advance, flush, throwing, track, useFakeTime } from '../../../test/support/index.js';
import { manualAttempts } from './helpers.js';

useFakeTime();

test('the first attempt starts at once, and its success sets no timer', async () => {
  const fn = vi.fn(({ attempt }) => attempt);
  const result = retry(fn);
  expect(fn).toHaveBeenCalledOnce();
  expect(vi.getTimerCount()).toBe(0);
  expect(await result).toBe(1);
});

test('by default there are four attempts, and giving up rejects with the last error itself', async () => {
  const errors = [];
  const result = track(retry(({ attempt }) => Promise.reject((errors[attempt - 1] = new Error()))));
  await advance(100 + 200 + 400);
  expect(errors).toHaveLength(4);
  expect(result.error).toBe(errors[3]);
});

test.each([undefined, null, 0, 'text'])('a thrown %s is retried and passed on', async (thrown) => {
  const fn = vi.fn(throwing(thrown));
  const result = track(retry(fn, { retries: 1, backoff: 5 }));
  await advance(5);
  expect(fn).toHaveBeenCalledTimes(2);
  expect(result).toMatchObject({ state: 'rejected', error: thrown });
});

test('a delay runs from the failure, and is the hint plus the backoff', async () => {
  const { fn, calls } = manualAttempts();
  const onRetry = vi.fn();
  const result = retry(fn, { backoff: (attempt) => attempt * 10, onRetry });
  await advance(5);
  calls[0].reject('first');
  await advance(10);
  calls[1].reject({ retryAfter: 1000 });
  await advance(2000);
  calls[2].resolve('done');
  expect(await result).toBe('done');
  expect(calls.map((call) => call.at)).toEqual([0, 15, 1035]);
  expect(onRetry.mock.calls.flat()).toEqual([
    { error: 'first', attempt: 1, delay: 10 },
    { error: { retryAfter: 1000 }, attempt: 2, delay: 1020 },
  ]);
});

test.each(['retryIf', 'backoff', 'retryAfter'])(
  'a %s that throws rejects the call',
  async (name) => {
    const fn = vi.fn(throwing('failure'));
    await expect(retry(fn, { [name]: throwing('bug'), deadline: 1000 })).rejects.toBe('bug');
    expect(fn).toHaveBeenCalledOnce();
    expect(vi.getTimerCount()).toBe(0);
  },
);

test('a delay of 0 waits for the event loop', async () => {
  const fn = vi.fn(throwing('failure'));
  const result = track(retry(fn, { retries: 1, backoff: 0 }));
  await flush();
  expect(fn).toHaveBeenCalledOnce();
  await advance(0);
  expect(result.error).toBe('failure');
});

test('a delay of 40 days does not end early', async () => {
  const fortyDays = 40 * 86_400_000;
  const result = track(
    retry(({ attempt }) => attempt > 1 || Promise.reject(), { backoff: fortyDays }),
  );
  await advance(fortyDays - 1);
  expect(result.state).toBe('pending');
  await advance(1);
  expect(result.value).toBe(true);
});

describe('runTimeout', () => {
  test('aborts the attempt and moves on without waiting for it', async () => {
    const { fn, calls } = manualAttempts();
    const result = track(retry(fn, { runTimeout: 100, backoff: 10, retries: 1 }));
    await advance(110);
    expect(calls[0].context.signal.reason).toBeInstanceOf(TimeoutError);
    calls[0].resolve('late');
    await advance(99);
    expect(result.state).toBe('pending');
    expect(calls[1].context.signal.aborted).toBe(false);
    await advance(1);
    expect(result.error).toBeInstanceOf(TimeoutError);
    expect(result.error).toBe(calls[1].context.signal.reason);
  });
});

describe('deadline', () => {
  test('aborts the running attempt, is final, and carries the failure before it', async () => {
    const { fn, calls } = manualAttempts();
    const retryIf = vi.fn(() => true);
    const result = track(retry(fn, { deadline: 100, runTimeout: 95, backoff: 10, retryIf }));
    calls[0].reject('first');
    await advance(99);
    expect(result.state).toBe('pending');
    await advance(1);
    expect(result.error).toBeInstanceOf(TimeoutError);
    expect(result.error).toMatchObject({
      cause: 'first',
      message: expect.stringContaining('deadline of 100 ms'),
    });
    expect(calls[1].context.signal.reason).toBe(result.error);
    expect(retryIf).toHaveBeenCalledOnce();
    expect(vi.getTimerCount()).toBe(0);
  });

  test('leaves a shorter runTimeout to be retried', async () => {
    const { fn, calls } = manualAttempts();
    const result = track(retry(fn, { deadline: 100, runTimeout: 30, backoff: 10 }));
    await advance(100);
    expect(calls.map((call) => call.at)).toEqual([0, 40, 80]);
    expect(result.error.message).toContain('during attempt 3');
  });

  test('gives up at once, with the last error, when the delay would pass it', async () => {
    const result = track(
      retry(({ attempt }) => Promise.reject(attempt), { deadline: 100, backoff: 60 }),
    );
    await advance(60);
    expect(result.error).toBe(2);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('starts no attempt when a delay ends late, after it', async () => {
    const fn = vi.fn(throwing('failure'));
    const result = track(retry(fn, { deadline: 100, backoff: 50 }));
    await flush();
    const stalledClock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 200);
    await advance(50);
    stalledClock.mockRestore();
    expect(result.error).toBe('failure');
    expect(fn).toHaveBeenCalledOnce();
  });

  test('of 0 allows only an attempt that needs no waiting', async () => {
    expect(await retry(async () => 'ready', { deadline: 0 })).toBe('ready');
    const result = track(retry(manualAttempts().fn, { deadline: 0 }));
    await advance(0);
    expect(result.error).toBeInstanceOf(TimeoutError);
  });
});
