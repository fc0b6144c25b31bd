import { ClosedError, Pool, TimeoutError } from '@weir/pool';
import { describe, expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  boom,
  collect,
  flush,
  noop,
  numberedWorkers,
  setUp,
  sleep,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

/** A pool with one task in each state. */
async function busyPool(options) {
  const fixture = setUp({ queueSize: 2, ...options });
  const { run, fail } = fixture;
  const retrying = run('retrying', { retry: { backoff: 100 } });
  await fail('retrying');
  const running = run('running', { retry: 3 });
  const waiting = [retrying, run('queued'), run('delayed', { delay: 200 })];
  return { ...fixture, running, waiting, blocked: run('blocked') };
}

describe('close', () => {
  test('drain resumes, runs all that was accepted, and refuses the blocked', async () => {
    const { pool, waiting, blocked, finish } = await busyPool();
    pool.pause();
    const closing = track(pool.close());
    pool.pause();
    await advance(200);
    expect(blocked.error).toBeInstanceOf(ClosedError);
    for (const name of ['running', 'retrying', 'queued']) await finish(name);
    expect([closing.state, pool.state]).toEqual(['pending', 'closing']);
    await finish('delayed');
    expect(waiting.map((view) => view.value)).toEqual(['retrying', 'queued', 'delayed']);
    expect([closing.state, pool.state]).toEqual(['fulfilled', 'closed']);
  });

  test('finish cancels the waiting, and a running attempt that fails keeps its error', async () => {
    const { pool, running, waiting, blocked, contexts, fail } = await busyPool();
    const closing = track(pool.close({ mode: 'finish' }));
    expect(contexts.running.signal.aborted).toBe(false);
    await fail('running');
    for (const { error } of [...waiting, blocked]) expect(error).toBeInstanceOf(ClosedError);
    expect([running.error, closing.state]).toEqual([boom, 'fulfilled']);
    expect(pool.stats()).toMatchObject({ cancelled: 3, failed: 1, rejected: 1 });
  });

  test('abort rejects everything at once, and waits for the stopping attempt', async () => {
    const { pool, running, waiting, contexts, finish } = await busyPool();
    void pool.close({ mode: 'abort' });
    const closed = track(pool.closed);
    await advance(1000);
    for (const { error } of [running, ...waiting]) expect(error).toBeInstanceOf(ClosedError);
    expect([contexts.running.signal.reason, closed.state]).toEqual([running.error, 'pending']);
    await finish('running');
    expect([closed.state, vi.getTimerCount()]).toEqual(['fulfilled', 0]);
  });

  test('at its timeout it rejects and turns into abort', async () => {
    const { pool, running } = await busyPool({ gracePeriod: 10 });
    const closing = track(pool.close({ timeout: 50 }));
    await advance(50);
    expect(closing.error).toBeInstanceOf(TimeoutError);
    expect(running.error).toBeInstanceOf(ClosedError);
    await advance(10);
    expect(pool.state).toBe('closed');
  });

  test('a second call can only be stricter', async () => {
    const { pool, running, started, fail } = await busyPool();
    const calls = ['drain', 'finish', 'drain'].map((mode) => track(pool.close({ mode })));
    await fail('running');
    expect([running.error, started]).toEqual([boom, ['retrying', 'running']]);
    for (const { state } of calls) expect(state).toBe('fulfilled');
    await pool.close({ mode: 'abort', timeout: 0 });
  });

  test('later calls get ClosedError', async () => {
    const pool = new Pool();
    void pool.close();
    await expect(pool.run(noop)).rejects.toBeInstanceOf(ClosedError);
    await expect(pool.submit(noop)).rejects.toBeInstanceOf(ClosedError);
    expect(pool.trySubmit(noop)).toBeUndefined();
    expect(pool.stats()).toMatchObject({ rejected: 3, submitted: 0 });
  });

  test('closed resolves after the last worker is destroyed', async () => {
    const { worker } = numberedWorkers({ destroy: () => sleep(100) });
    const pool = new Pool({ worker, minWorkers: 2 });
    const states = collect(pool, 'state');
    const closed = track(pool.closed);
    await flush();
    void pool.close({ timeout: 5000 });
    await advance(99);
    expect(closed.state).toBe('pending');
    await advance(1);
    expect([closed.state, pool.stats().workers, vi.getTimerCount()]).toEqual(['fulfilled', 0, 0]);
    expect(states).toEqual([
      { from: 'running', to: 'closing' },
      { from: 'closing', to: 'closed' },
    ]);
  });

  test('disposal drains', async () => {
    const pool = new Pool({ paused: true });
    const view = track(pool.run(() => 'ran'));
    await pool[Symbol.asyncDispose]();
    expect([view.value, pool.state]).toEqual(['ran', 'closed']);
  });
});

describe("the pool's signal", () => {
  test('aborts it with ClosedError, whose cause is the reason', async () => {
    const controller = new AbortController();
    const { run, running, waiting, blocked } = await busyPool({ signal: controller.signal });
    controller.abort(boom);
    const later = run('later');
    await flush();
    for (const { error } of [running, ...waiting, blocked, later]) {
      expect(error).toBeInstanceOf(ClosedError);
      expect(error.cause).toBe(boom);
    }
  });

  test('that has already aborted creates no worker', async () => {
    const { worker, created } = numberedWorkers();
    await new Pool({ worker, minWorkers: 2, signal: AbortSignal.abort() }).closed;
    expect(created).toEqual([]);
  });

  test('has no listener after close', async () => {
    const { signal } = new AbortController();
    await new Pool({ signal }).close();
    expect(abortListeners(signal)).toBe(0);
  });
});

describe('idle', () => {
  test('waits for a task that is delayed, running, stopping or retrying', async () => {
    const { pool, run, finish } = setUp();
    await pool.idle({ timeout: 0 });
    const events = collect(pool, 'idle');
    run('a', { delay: 10, runTimeout: 10, retry: { retries: 1, backoff: 100 } });
    const idle = track(pool.idle());
    await advance(20);
    await finish('a');
    await advance(500);
    expect([idle.state, events.length, pool.stats().failed]).toEqual(['pending', 0, 1]);
    await finish('a');
    expect([idle.state, events.length]).toEqual(['fulfilled', 1]);
  });

  test('waits for a blocked submitter, and giving up cancels nothing', async () => {
    const { pool, run } = setUp({ queueSize: 0, paused: true });
    run('blocked');
    await expect(pool.idle({ timeout: 0 })).rejects.toBeInstanceOf(TimeoutError);
    expect(pool.stats().blocked).toBe(1);
    const idle = pool.idle();
    pool.clear();
    await idle;
  });
});
