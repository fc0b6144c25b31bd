import { CancelledError, hedge } from '@weir/retry';
import { expect, test, vi } from 'vitest';
import { advance, flush, track, useFakeTime } from '../../../test/support/index.js';
import { manualAttempts } from './helpers.js';

useFakeTime();
const startTimes = (calls) => calls.map((call) => call.at);

test('a prompt success starts no second attempt', async () => {
  const fn = vi.fn(() => 'value');
  expect(await hedge(fn, { delay: 50 })).toBe('value');
  await advance(1000);
  expect(fn).toHaveBeenCalledOnce();
});

test.each([
  [{ delay: 50 }, [0, 50]],
  [{ delay: 50, attempts: 1 }, [0]],
  [{ delay: 50, attempts: 4 }, [0, 50, 100, 150]],
  [{ delay: 0, attempts: 3 }, [0, 0, 0]],
  [{ delay: Infinity }, [0]],
])('with %o, attempts start at %j', async (options, times) => {
  const { fn, calls } = manualAttempts();
  track(hedge(fn, options));
  await advance(1000);
  expect(startTimes(calls)).toEqual(times);
  expect(calls.map((call) => call.context.attempt)).toEqual(times.map((_, index) => index + 1));
});

test('the first success wins, and only the others are aborted', async () => {
  const { fn, calls } = manualAttempts();
  const result = hedge(fn, { delay: 50, attempts: 5 });
  await advance(100);
  calls[1].resolve('second');
  calls[0].resolve('first');
  calls[2].reject(new Error('late'));
  expect(await result).toBe('second');
  const cancelled = expect.any(CancelledError);
  expect(calls.map((call) => call.context.signal.reason)).toEqual([
    cancelled,
    undefined,
    cancelled,
  ]);
  expect(vi.getTimerCount()).toBe(0);
});

test('a failure starts the next attempt at once, and the delay runs from there', async () => {
  const { fn, calls } = manualAttempts();
  track(hedge(fn, { delay: 50, attempts: 3 }));
  await advance(20);
  calls[0].reject('failure');
  await advance(1000);
  expect(startTimes(calls)).toEqual([0, 20, 70]);
});

test('it rejects only when every attempt has failed, with the last failure', async () => {
  const { fn, calls } = manualAttempts();
  const result = track(hedge(fn, { delay: 0 }));
  calls[1].reject('earlier');
  await flush();
  expect(result.state).toBe('pending');
  calls[0].reject(undefined);
  await flush();
  expect(result).toMatchObject({ state: 'rejected', error: undefined });
});

test('an error that is not retryable starts nothing more, but a running attempt can still win', async () => {
  const { fn, calls } = manualAttempts();
  const result = hedge(fn, { delay: 50, attempts: 5 });
  await advance(50);
  calls[1].reject({ retryable: false });
  await advance(1000);
  expect(calls).toHaveLength(2);
  calls[0].resolve('slow');
  expect(await result).toBe('slow');
});

test('an abort reaches every running attempt', async () => {
  const controller = new AbortController();
  const { fn, calls } = manualAttempts();
  const result = hedge(fn, { delay: 0, attempts: 3, signal: controller.signal });
  controller.abort('reason');
  await expect(result).rejects.toBe('reason');
  expect(calls.map((call) => call.context.signal.reason)).toEqual(['reason', 'reason', 'reason']);
});
