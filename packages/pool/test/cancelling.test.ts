import { CancelledError, Pool, TimeoutError } from '@weir/pool';
import { describe, expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  boom,
  collect,
  flush,
  noop,
  numberedWorkers,
  range,
  setUp,
  throwing,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

describe('a signal', () => {
  test('that has already aborted rejects, though no wait was needed', async () => {
    const pool = new Pool();
    const signal = AbortSignal.abort(boom);
    const fn = vi.fn();
    await expect(pool.run(fn, { signal })).rejects.toBe(boom);
    await expect(pool.submit(fn, { signal })).rejects.toBe(boom);
    await expect(pool.idle({ signal })).rejects.toBe(boom);
    expect(pool.trySubmit(fn, { signal })).toBeUndefined();
    expect(fn).not.toHaveBeenCalled();
  });

  test('cancels at once wherever the task is, and starts no other task that shares it', async () => {
    const { pool, run, started, contexts, fail, finish } = setUp({ queueSize: 2 });
    const controller = new AbortController();
    const { signal } = controller;
    const retrying = run('retrying', { signal, retry: { backoff: 100 } });
    await fail('retrying');
    const views = [retrying, run('running', { signal }), run('delayed', { signal, delay: 5 })];
    views.push(run('queued', { signal }), run('blocked', { signal }));
    controller.abort(boom);
    expect(pool.stats()).toMatchObject({ cancelled: 4, rejected: 1, running: 0, stopping: 1 });
    expect(contexts.running.signal.reason).toBe(boom);
    await finish('running');
    await advance(1000);
    expect(views.map((view) => view.error)).toEqual(Array(5).fill(boom));
    expect(started).toEqual(['retrying', 'running']);
  });

  test('starts none of its tasks even if an earlier listener frees a worker', async () => {
    const { pool, run, started } = setUp({ paused: true });
    const controller = new AbortController();
    controller.signal.addEventListener('abort', () => pool.resume());
    run('shared', { signal: controller.signal });
    run('other');
    controller.abort();
    expect(started).toEqual(['other']);
  });

  test.each([
    ['success', noop, (pool) => pool.resume()],
    ['failure', throwing(boom), (pool) => pool.resume()],
    ['a timeout', noop, () => advance(100)],
    ['clear', noop, (pool) => pool.clear()],
    ['close', noop, (pool) => pool.close({ mode: 'abort' })],
    ['abort', noop, (_, controller) => controller.abort()],
  ])('shared by 5,000 tasks has one listener, and none after %s', async (_, fn, end) => {
    const pool = new Pool({ paused: true, queueSize: 2500, queueTimeout: 100 });
    const controller = new AbortController();
    const { signal } = controller;
    const all = Promise.allSettled(range(5000).map(() => pool.run(fn, { signal })));
    expect(abortListeners(signal)).toBe(1);
    await end(pool, controller);
    await all;
    expect(abortListeners(signal)).toBe(0);
  });

  test.each([true, false])(
    'in the tick of a grant (first: %s) loses no worker',
    async (abortFirst) => {
      const { pool, run, started, finish } = setUp({ paused: true });
      const controller = new AbortController();
      const view = run('a', { signal: controller.signal });
      run('b');
      if (!abortFirst) pool.resume();
      controller.abort(boom);
      pool.resume();
      await (abortFirst ? flush() : finish('a'));
      expect(view.error).toBe(boom);
      expect(started).toEqual(abortFirst ? ['b'] : ['a', 'b']);
    },
  );
});

describe('cancel', () => {
  test('rejects with the reason or CancelledError, and is false once settled', async () => {
    const { add, finish } = setUp();
    const [done, a, b] = [add('done'), add('a'), add('b')];
    expect([a.cancel(boom), b.cancel(), a.cancel()]).toEqual([true, true, false]);
    await expect(a.result).rejects.toBe(boom);
    await expect(b.result).rejects.toBeInstanceOf(CancelledError);
    await finish('done');
    expect([done.cancel(), done.status, a.status]).toEqual([false, 'succeeded', 'cancelled']);
  });

  test('is never retried, and what the attempt does afterwards goes unreported', async () => {
    const onError = vi.fn();
    const { pool, task, started, fail } = setUp({ retry: 3, onError });
    pool.trySubmit(task('a')).cancel();
    await fail('a');
    await advance(60_000);
    expect(started).toEqual(['a']);
    expect(pool.stats()).toMatchObject({ cancelled: 1, failed: 0, stopping: 0 });
    expect(onError).not.toHaveBeenCalled();
  });
});

describe('timeouts', () => {
  test('the caller is rejected on time, and the next task waits for the real end', async () => {
    const { pool, run, started, contexts, finish } = setUp({ runTimeout: 100 });
    const slow = run('slow');
    const next = run('next');
    await advance(99);
    expect(slow.state).toBe('pending');
    await advance(1);
    expect(slow.error).toBeInstanceOf(TimeoutError);
    expect(contexts.slow.signal.reason).toBe(slow.error);
    await advance(5000);
    expect(pool.stats()).toMatchObject({ running: 0, stopping: 1, queued: 1, failed: 1 });
    await finish('slow');
    await advance(99);
    expect([started, next.state]).toEqual([['slow', 'next'], 'pending']);
  });

  test('an attempt is abandoned after gracePeriod, and its worker replaced', async () => {
    const { worker, destroyed } = numberedWorkers();
    const { pool, run, contexts, finish } = setUp({ worker });
    const abandoned = collect(pool, 'abandoned');
    run('stuck', { id: 'stuck', runTimeout: 10 });
    run('next');
    await advance(30_009);
    expect([abandoned, destroyed]).toEqual([[], []]);
    await advance(1);
    expect(abandoned).toMatchObject([{ task: { id: 'stuck' }, attempt: 1, workerId: 1 }]);
    expect([destroyed, contexts.next.resource]).toEqual([[1], 2]);
    await finish('stuck');
    expect(pool.stats()).toMatchObject({ running: 1, stopping: 0, workers: 1, succeeded: 0 });
  });

  test('1,000 waits that time out leave nothing behind', async () => {
    const { pool, run, add, finish } = setUp({ queueSize: 500 });
    run('holder');
    range(1000).forEach((name) => run(name, { queueTimeout: 10 }));
    await advance(10);
    await finish('holder');
    expect(pool.stats()).toMatchObject({ queued: 0, blocked: 0, running: 0 });
    expect(add('next').status).toBe('running');
  });

  test('forty days and Infinity do not fire early', async () => {
    const fortyDays = 40 * 86_400_000;
    const { pool, run, add } = setUp({ queueSize: 2 });
    const forever = run('a', { runTimeout: Infinity });
    const views = [
      run('b', { queueTimeout: fortyDays }),
      track(add('c').wait({ timeout: fortyDays })),
      track(pool.idle({ timeout: fortyDays })),
      run('d', { submitTimeout: fortyDays - 1 }),
    ];
    await advance(fortyDays - 2);
    for (const { state } of views) expect(state).toBe('pending');
    await advance(2);
    for (const { error } of views) expect(error).toBeInstanceOf(TimeoutError);
    expect(forever.state).toBe('pending');
  });
});
