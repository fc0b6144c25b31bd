import { AsyncLocalStorage } from 'node:async_hooks';
import { batches, ClosedError, forEach, map, mapSettled, Pool, TimeoutError } from '@weir/pool';
import { describe, expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  boom,
  captureUncaught,
  countingSource,
  flush,
  heldWork,
  never,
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

  test('batches groups items, and a break closes the source', async () => {
    const all = [];
    for await (const batch of batches(countingSource(5, kind).items, 2)) all.push(batch);
    expect(all).toEqual([[0, 1], [2, 3], [4]]);
    const source = countingSource(9, kind);
    for await (const batch of batches(source.items, 2)) if (batch.length === 2) break;
    expect(source).toMatchObject({ pulled: 2, closed: true });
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
  function* failsAfterThree() {
    yield* range(3);
    throw boom;
  }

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

  test('that throws loses no item of a batch', async () => {
    const seen = [];
    const read = async () => {
      for await (const batch of batches(failsAfterThree(), 2)) seen.push(batch);
    };
    await expect(read()).rejects.toBe(boom);
    expect(seen).toEqual([[0, 1], [2]]);
  });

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

describe('in a shared pool', () => {
  test('items use its workers and its maxWorkers, and it stays open', async () => {
    const pool = new Pool({ maxWorkers: 20, worker: numberedWorkers().worker });
    const view = track(
      map(range(40), (_, { resource }) => sleep(5).then(() => resource), { pool }),
    );
    await advance(10);
    expect([new Set(view.value).size, pool.state]).toEqual([20, 'running']);
  });

  test('raising maxWorkers starts more items at once', async () => {
    const { pool, work, started } = setUp();
    void forEach(range(9), work, { pool });
    await flush();
    pool.maxWorkers = 3;
    expect(started).toEqual([0, 1, 2]);
  });

  test.each([{ whenFull: 'reject' }, { whenFull: 'drop-oldest' }, { maxBlocked: 0 }])(
    'items block when it is full, even with %o',
    async (options) => {
      const { pool, run, finish } = setUp({ queueSize: 1, ...options });
      const others = [run('a'), run('b')];
      const source = countingSource(3);
      const view = track(map(source.items, (item) => item, { pool, concurrency: 3 }));
      expect([source.pulled, pool.stats().blocked]).toEqual([1, 1]);
      await finish('a');
      await finish('b');
      expect([view.value, others[1].value]).toEqual([[0, 1, 2], 'b']);
    },
  );

  test("a failure leaves the pool's other tasks alone", async () => {
    const { pool, run, contexts } = setUp({ maxWorkers: 2 });
    run('other');
    await expect(map(range(5), throwing(boom), { pool })).rejects.toBe(boom);
    expect(contexts.other.signal.aborted).toBe(false);
    expect(pool.stats()).toMatchObject({ running: 1, queued: 0, failed: 1 });
  });

  test.each([map, mapSettled])(
    'draining it ends %o with ClosedError, and aborts nothing',
    async (mapper) => {
      const { pool, work, contexts, finish } = setUp({ maxWorkers: 2 });
      const source = countingSource(Infinity);
      const view = track(mapper(source.items, work, { pool }));
      void pool.close();
      await finish(0);
      expect(contexts[1].signal.aborted).toBe(false);
      await finish(1);
      expect(view.error).toBeInstanceOf(ClosedError);
      expect(source.closed).toBe(true);
    },
  );

  test('no item starts after an abort, even if an earlier listener frees a worker', async () => {
    const { pool, work, started } = setUp({ paused: true });
    const controller = new AbortController();
    controller.signal.addEventListener('abort', () => pool.resume());
    const view = track(map(range(3), work, { pool, signal: controller.signal }));
    controller.abort(boom);
    await flush();
    expect([started, view.error]).toEqual([[], boom]);
  });

  test('maps nest on one worker when the outer item parks', async () => {
    const pool = new Pool({ maxWorkers: 1 });
    const inner = (length, { park }) => park(map(range(length), (item) => item, { pool }));
    expect(await map([1, 2], inner, { pool })).toEqual([[0], [0, 1]]);
  });
});
