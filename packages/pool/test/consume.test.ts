import { AsyncLocalStorage } from 'node:async_hooks';
import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { map, Pool } from '@weir/pool';
import { describe, expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  boom,
  collect,
  defer,
  flush,
  noop,
  range,
  setUp,
  throwing,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

/** A source in memory. Past its jobs it waits, deaf to its signal, for `arrive` or `exhaust`. */
function memorySource(jobs) {
  const reports = [];
  let waiting;
  const deliver = (job, extra) => ({
    job,
    ack: async (result) => void reports.push(['ack', job, result]),
    fail: async (error) => void reports.push(['fail', job, error]),
    requeue: async () => void reports.push(['requeue', job]),
    ...extra,
  });
  return {
    reports,
    deliver,
    next: vi.fn(async () =>
      jobs.length > 0 ? deliver(jobs.shift()) : (waiting = defer()).promise,
    ),
    arrive: (job, extra) => (waiting.resolve(deliver(job, extra)), flush()),
    exhaust: () => (waiting.resolve(undefined), flush()),
  };
}

async function consuming(jobs, poolOptions, options) {
  const fixture = setUp(poolOptions);
  const source = memorySource(jobs);
  const errors = collect(fixture.pool, 'error');
  const consumer = fixture.pool.consume(source, fixture.work, options);
  await flush();
  return { ...fixture, source, errors, consumer, done: track(consumer.done) };
}

describe('a source with nextBatch', () => {
  /** Gives as many jobs as there are openings, each with what `extra` returns for it. */
  function batchSource(jobs, extra = noop) {
    const source = memorySource([]);
    source.nextBatch = vi.fn(async ({ openings }) =>
      jobs.length > 0
        ? jobs.splice(0, openings).map((job) => source.deliver(job, extra(job)))
        : defer().promise,
    );
    return source;
  }

  test('fills every free worker in one call, and next is never called', async () => {
    const { pool, work, started, finish } = setUp({ maxWorkers: 3 });
    const source = batchSource(range(9));
    pool.consume(source, work);
    await flush();
    expect([started, source.nextBatch.mock.calls.length]).toEqual([[0, 1, 2], 1]);
    await finish(1);
    expect(started).toEqual([0, 1, 2, 3]);
    expect(source.next).not.toHaveBeenCalled();
  });

  test('gets back what a pause keeps from starting, and is told which jobs had started', async () => {
    const { pool, work } = setUp({ maxWorkers: 3 });
    const requeued = [];
    const source = batchSource(range(9), (job) => ({
      requeue: async ({ started }) => void requeued.push([job, started]),
    }));
    const consumer = pool.consume(source, (job, context) => (pool.pause(), work(job, context)));
    await flush();
    expect(requeued).toEqual([
      [1, false],
      [2, false],
    ]);
    track(consumer.close({ timeout: 0 }));
    await advance(1);
    expect(requeued.at(-1)).toEqual([0, true]);
  });

  test("runs each job in the context that its enter gives, on top of the consumer's", async () => {
    const [outer, inner] = [new AsyncLocalStorage(), new AsyncLocalStorage()];
    const enter = { a: (fn) => inner.run('trace', fn), b: throwing(boom), c: undefined };
    const source = batchSource(['a', 'b', 'c'], (job) => ({ enter: enter[job] }));
    const pool = new Pool();
    const errors = collect(pool, 'error');
    outer.run('app', () => pool.consume(source, () => [outer.getStore(), inner.getStore()]));
    await flush();
    expect(errors).toEqual([boom]);
    expect(source.reports).toEqual([
      ['requeue', 'b'],
      ['ack', 'a', ['app', 'trace']],
      ['ack', 'c', ['app', undefined]],
    ]);
  });
});

describe('pulling', () => {
  test('acks results, fails errors, and is done when the source and the jobs are', async () => {
    const { source, done, finish, fail } = await consuming(['a', 'b'], { maxWorkers: 3 });
    await source.exhaust();
    await finish('a', 1);
    expect(done.state).toBe('pending');
    await fail('b');
    expect(source.reports).toEqual([
      ['ack', 'a', 1],
      ['fail', 'b', boom],
    ]);
    expect(done.state).toBe('fulfilled');
  });

  test('asks only when a worker is free and the pool is not paused', async () => {
    const { pool, source, run, finish } = await consuming(range(9), {
      maxWorkers: 2,
      paused: true,
    });
    run('direct');
    expect(source.next).toHaveBeenCalledTimes(0);
    pool.resume();
    await flush();
    expect(source.next).toHaveBeenCalledTimes(1);
    await finish('direct');
    expect(source.next).toHaveBeenCalledTimes(2);
  });

  test.each(['hold', 'reject'])('does not ask while the breaker is open (%s)', async (whenOpen) => {
    const breaker = new CircuitBreaker({ trip: consecutive(1), cooldown: 1000 });
    const { source, started, fail, finish } = await consuming(range(9), { breaker, whenOpen });
    await fail(0);
    await advance(999);
    expect(source.next).toHaveBeenCalledTimes(1);
    await advance(1);
    await finish(1);
    expect(started).toEqual([0, 1, 2]);
  });

  test('a job is retried in the pool, and reported once', async () => {
    const { source, fail, finish } = await consuming(['a'], {}, { retry: { backoff: 5 } });
    await fail('a');
    await advance(5);
    await finish('a');
    expect(source.reports).toEqual([['ack', 'a', 'a']]);
  });

  test('handlers see the async context of the consume call', async () => {
    const storage = new AsyncLocalStorage();
    const pool = new Pool({ paused: true });
    const source = memorySource(['a']);
    storage.run('consumer', () => pool.consume(source, () => storage.getStore()));
    pool.resume();
    await flush();
    expect(source.reports).toEqual([['ack', 'a', 'consumer']]);
  });
});

describe('trouble', () => {
  test("a source's error is emitted, and next is tried again with backoff", async () => {
    const { pool, source, errors, started } = await consuming(['a'], { paused: true });
    const healthy = source.next.getMockImplementation();
    source.next.mockImplementation(throwing(boom));
    pool.resume();
    await advance(10_000);
    expect(errors).toEqual(source.next.mock.calls.map(() => boom));
    expect(errors.length).toBeGreaterThan(3);
    expect(errors.length).toBeLessThan(15);
    source.next.mockImplementation(healthy);
    await advance(5000);
    expect(started).toEqual(['a']);
  });

  test('an ack that fails is emitted, and followed by no other report', async () => {
    const { source, errors, finish } = await consuming([]);
    await source.arrive('a', { ack: throwing(boom) });
    await finish('a');
    expect([errors, source.reports]).toEqual([[boom], []]);
  });

  test("a delivery's signal aborts its handler", async () => {
    const { source, contexts, finish } = await consuming([]);
    const lock = new AbortController();
    await source.arrive('a', { signal: lock.signal });
    lock.abort(boom);
    await finish('a');
    expect([contexts.a.signal.reason, source.reports]).toEqual([boom, [['requeue', 'a']]]);
  });

  test('a delivery with a bad signal is an error, and is not lost', async () => {
    const { source, errors } = await consuming([]);
    await source.arrive('a', { signal: 'lock' });
    expect([errors, source.reports]).toEqual([[expect.any(TypeError)], [['requeue', 'a']]]);
  });

  test('deliveries that arrive already aborted do not spin the loop', async () => {
    const { pool, source } = await consuming([], { paused: true });
    const signal = AbortSignal.abort();
    let left = 1000;
    source.next.mockImplementation(async () =>
      left-- ? source.deliver('a', { signal }) : undefined,
    );
    pool.resume();
    await advance(100);
    expect(source.reports[0]).toEqual(['requeue', 'a']);
    expect(source.reports.length).toBeLessThan(10);
  });

  test('a job that timed out is failed', async () => {
    const { source } = await consuming(['a'], {}, { runTimeout: 10 });
    await advance(10);
    expect(source.reports).toMatchObject([['fail', 'a', { name: 'TimeoutError' }]]);
  });

  test('a job that the breaker refused is requeued, not failed', async () => {
    const breaker = new CircuitBreaker();
    const { source } = await consuming([], { breaker, whenOpen: 'reject' });
    breaker.isolate();
    await source.arrive('a');
    expect(source.reports).toEqual([['requeue', 'a']]);
  });

  test('a job that got no worker is requeued, not failed', async () => {
    const worker = { create: throwing(boom), acquireTimeout: 100 };
    const { source } = await consuming(['a'], { worker });
    await advance(100);
    expect(source.reports).toEqual([['requeue', 'a']]);
  });
});

describe('stopping', () => {
  const closers = [
    ['the consumer', ({ consumer }) => consumer.close()],
    ['the pool', ({ pool }) => pool.close()],
  ];

  test.each(closers)(
    "closing %s aborts next's signal, and lets running jobs finish",
    async (_, close) => {
      const fixture = await consuming(['a'], { maxWorkers: 2 });
      const { source, done, finish } = fixture;
      const closing = track(close(fixture));
      await flush();
      expect([source.next.mock.lastCall[0].signal.aborted, closing.state]).toEqual([
        true,
        'pending',
      ]);
      await finish('a');
      expect([closing.state, done.state]).toEqual(['fulfilled', 'fulfilled']);
      expect(source.reports).toEqual([['ack', 'a', 'a']]);
    },
  );

  test.each(closers)(
    'closing %s does not wait for next, and a late job is requeued',
    async (_, close) => {
      const fixture = await consuming([]);
      await close(fixture);
      await fixture.source.arrive('late');
      expect([fixture.source.reports, fixture.started]).toEqual([[['requeue', 'late']], []]);
    },
  );

  test.each(closers)('closing %s waits for the last ack', async (_, close) => {
    const fixture = await consuming([]);
    const ack = defer();
    await fixture.source.arrive('a', { ack: () => ack.promise });
    const closing = track(close(fixture));
    await fixture.finish('a');
    expect(closing.state).toBe('pending');
    ack.resolve();
    await flush();
    expect(closing.state).toBe('fulfilled');
  });

  test.each([
    ["close's timeout", ({ consumer }) => consumer.close({ timeout: 10 })],
    ['an aborting close of the pool', ({ pool }) => pool.close({ mode: 'abort' })],
    ["the consumer's signal", (_, controller) => controller.abort()],
  ])('%s aborts and requeues running jobs', async (_, stop) => {
    const controller = new AbortController();
    const { signal } = controller;
    const fixture = await consuming(['a'], {}, { signal });
    void stop(fixture, controller);
    await advance(10);
    expect([fixture.contexts.a.signal.aborted, fixture.done.state]).toEqual([true, 'fulfilled']);
    await fixture.finish('a');
    expect([fixture.source.reports, abortListeners(signal)]).toEqual([[['requeue', 'a']], 0]);
  });

  test('a closing consumer requeues a job instead of retrying it', async () => {
    const { consumer, source, done, fail } = await consuming(['a', 'b'], {}, { retry: 3 });
    await fail('a');
    void consumer.close();
    await fail('b');
    expect([source.reports, done.state]).toEqual([
      [
        ['requeue', 'a'],
        ['requeue', 'b'],
      ],
      'fulfilled',
    ]);
  });

  test('clear requeues a job that is waiting, and the consumer goes on', async () => {
    const { pool, source, run, finish } = await consuming([]);
    run('direct');
    await source.arrive('a');
    pool.clear();
    await finish('direct');
    expect([source.reports, source.next.mock.calls.length]).toEqual([[['requeue', 'a']], 2]);
  });

  test('a consumer of a closed pool is done without asking', async () => {
    const pool = new Pool();
    const source = memorySource(['a']);
    await pool.close();
    await pool.consume(source, noop).done;
    expect(source.next).not.toHaveBeenCalled();
  });
});

test('a source can read how many jobs the pool could start', async () => {
  const { pool, source } = await consuming(['a'], { maxWorkers: 4 });
  const [context] = source.next.mock.lastCall;
  expect(context.openings).toBe(3);
  pool.pause();
  expect(context.openings).toBe(0);
});

test('it pulls no job for a worker that a later map takes', async () => {
  const { pool, run, work, finish, started } = setUp({ maxWorkers: 2, maxPerKey: 1 });
  run('x');
  run('a0', { key: 'a' });
  const source = memorySource(['job']);
  pool.consume(source, work);
  void map(['a1', 'b1'], work, { pool, concurrency: 9, each: ([key]) => ({ key }) });
  await finish('x');
  expect([started, source.next.mock.calls]).toEqual([['x', 'a0', 'b1'], []]);
});
