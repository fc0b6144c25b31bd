import { AsyncLocalStorage } from 'node:async_hooks';
import { forEach, map, mapSettled, Pool, TimeoutError } from '@weir/pool';
import { describe, expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  boom,
  captureUncaught,
  countingSource,
  failsAfterThree,
  flush,
  heldWork,
  never,
  noop,
  range,
  sleep,
  throwing,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

describe.each(['sync', 'async'])('over a %s source', (kind) => {
  test('results are in input order, and input is pulled only as it can be run', async () => {
    const source = countingSource(4, kind);
    const { work, contexts, finish } = heldWork();
    const view = track(map(source.items, work, { concurrency: 2 }));
    await flush();
    expect(source.pulled).toBe(2);
    await finish(1);
    expect(source.pulled).toBe(3);
    for (const item of [2, 3, 0]) await finish(item);
    expect([view.value, contexts[3].index]).toEqual([[0, 1, 2, 3], 3]);
  });

  test('no items give an empty result', async () => {
    expect(await map(countingSource(0, kind).items, noop)).toEqual([]);
  });

  test.each([boom, undefined])(
    'a failure (%s) aborts the rest, closes the source, waits, then rejects',
    async (error) => {
      const source = countingSource(10, kind);
      const { work, started, contexts, fail } = heldWork();
      const fn = (item, context) =>
        work(item, context).catch(throwing(item === 1 ? error : 'later'));
      const view = track(map(source.items, fn, { concurrency: 2 }));
      await flush();
      await fail(1);
      expect([view.state, source.closed, contexts[0].signal.aborted]).toEqual([
        'pending',
        true,
        true,
      ]);
      await fail(0);
      expect([view.state, view.error, started]).toEqual(['rejected', error, [0, 1]]);
    },
  );

  test.each([map, mapSettled, forEach])('an abort stops %o in the same way', async (mapper) => {
    const source = countingSource(10, kind);
    const { work, contexts, finish } = heldWork();
    const controller = new AbortController();
    const view = track(mapper(source.items, work, { concurrency: 1, signal: controller.signal }));
    await flush();
    controller.abort(boom);
    await flush();
    expect([view.state, source.closed, contexts[0].signal.reason]).toEqual(['pending', true, boom]);
    await finish(0);
    expect([view.error, source.pulled]).toEqual([boom, 1]);
  });

  test("every item sees the caller's async context", async () => {
    const storage = new AsyncLocalStorage();
    const pool = new Pool({ paused: true, maxWorkers: 1 });
    const { items } = countingSource(3, kind);
    const stores = storage.run('caller', () => map(items, () => storage.getStore(), { pool }));
    storage.run('other', () => pool.resume());
    expect(await stores).toEqual(['caller', 'caller', 'caller']);
  });
});

test('concurrency is 16 by default, and forEach keeps no results', async () => {
  const { work, started } = heldWork();
  void forEach(range(40), work);
  expect(started).toHaveLength(16);
  expect(await forEach([1], (item) => item)).toBeUndefined();
});

test('a signal that has already aborted rejects, even with no items', async () => {
  await expect(map([], noop, { signal: AbortSignal.abort(boom) })).rejects.toBe(boom);
});

test('a finished map leaves no listener and no timer', async () => {
  const { signal } = new AbortController();
  await map(range(50), noop, { signal, runTimeout: 1000 });
  await map(range(50), throwing(boom), { signal }).catch(noop);
  await advance(1);
  expect([abortListeners(signal), vi.getTimerCount()]).toEqual([0, 0]);
});

test('continue runs everything, and gathers the failures in input order', async () => {
  const fn = vi.fn((item) => sleep(10 - item).then(item % 2 ? throwing(item) : noop));
  const view = track(map(range(6), fn, { whenFailed: 'continue' }));
  await advance(10);
  expect(view.error).toBeInstanceOf(AggregateError);
  expect([view.error.errors, fn.mock.calls.length]).toEqual([[1, 3, 5], 6]);
});

test('mapSettled gives every outcome, with retry and runTimeout applied to each item', async () => {
  const items = [
    ({ attempt }) => (attempt === 1 ? Promise.reject(boom) : 'second'),
    throwing(boom),
    () => sleep(50),
  ];
  const options = { retry: { retries: 1, backoff: 1 }, runTimeout: 10 };
  const view = track(mapSettled(items, (item, context) => item(context), options));
  await advance(200);
  expect(view.value).toEqual([
    { status: 'fulfilled', value: 'second' },
    { status: 'rejected', reason: boom },
    { status: 'rejected', reason: expect.any(TimeoutError) },
  ]);
});

test('onProgress counts each item, and its own error is only uncaught', async () => {
  const uncaught = captureUncaught();
  const onProgress = vi.fn(throwing('from onProgress'));
  await mapSettled([noop, throwing(boom)], (item) => item(), { onProgress, concurrency: 1 });
  await advance(1);
  expect(onProgress.mock.calls.flat()).toEqual([
    { completed: 1, failed: 0, total: 2 },
    { completed: 2, failed: 1, total: 2 },
  ]);
  expect(uncaught).toHaveLength(2);
});

describe('a troubled source', () => {
  test.each([map, mapSettled, forEach])(
    'that throws gives %o one rejection, after the running end',
    async (mapper) => {
      const { work, fail } = heldWork();
      const view = track(mapper(failsAfterThree(), work));
      await fail(0, 'later');
      await fail(1, 'later');
      expect(view.state).toBe('pending');
      await fail(2, 'later');
      expect(view.error).toBe(boom);
    },
  );

  test('that has stalled is told to close, and is not waited for', async () => {
    const next = vi.fn(never).mockResolvedValueOnce({ value: 0 });
    const close = vi.fn(never);
    const items = { [Symbol.asyncIterator]: () => ({ next, return: close }) };
    await expect(map(items, throwing(boom))).rejects.toBe(boom);
    expect([next.mock.calls.length, close.mock.calls.length]).toEqual([2, 1]);
  });

  test('that fails to close does not hide the first failure', async () => {
    const items = {
      [Symbol.iterator]: () => ({ next: () => ({ value: 0 }), return: throwing('later') }),
    };
    await expect(map(items, throwing(boom))).rejects.toBe(boom);
  });

  test('that aborts the map from inside is closed', async () => {
    const controller = new AbortController();
    const cleanUp = vi.fn();
    function* items() {
      try {
        yield controller.abort(boom);
      } finally {
        cleanUp();
      }
    }
    await expect(map(items(), never, { signal: controller.signal })).rejects.toBe(boom);
    expect(cleanUp).toHaveBeenCalledOnce();
  });
});

test("with 'continue', a source's error is not counted as a failed task", async () => {
  const error = await map(failsAfterThree(), (n) => n, { whenFailed: 'continue' }).catch((e) => e);
  expect([error.message, error.errors]).toEqual(['The source of items failed', [boom]]);
});
