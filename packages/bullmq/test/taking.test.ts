import { setTimeout as sleep } from 'node:timers/promises';
import { CircuitBreaker } from '@weir/circuit-breaker';
import { Pool } from '@weir/pool';
import { Worker } from 'bullmq';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hasRedis } from '../../../test/support/redis.js';
import { heldHandler, range, until, useQueues } from './support.js';

/** Longer than a test may take, so that only a real wake-up ends a wait. */
const drainDelay = 600;

describe.skipIf(!hasRedis)('taking jobs', () => {
  const newQueue = useQueues();

  /** Lets the commands that are on their way arrive. A source that polls never goes quiet. */
  const goesQuiet = (q) =>
    until(async () => {
      await q.redis.cli('config', 'resetstat');
      await sleep(100);
      expect(await q.calls('eval', 'evalsha')).toBe(0);
    });

  test('a job is taken only for a free worker', async () => {
    const q = newQueue();
    await q.fill(10);
    const { handler, runs, started } = heldHandler();
    const { pool } = q.consume(handler, { maxWorkers: 3 });
    await started(3);
    expect(await q.counts()).toEqual({ active: 3, waiting: 7 });
    runs[0].resolve();
    await started(4);
    await q.reaches({ completed: 1, active: 3, waiting: 6 });
    pool.maxWorkers = 5;
    await started(6);
    expect(await q.counts()).toEqual({ completed: 1, active: 5, waiting: 4 });
  });

  test.each([
    ['is paused', (pool) => pool.pause(), (pool) => pool.resume()],
    ['opens its breaker', (_, breaker) => breaker.isolate(), (_, breaker) => breaker.reset()],
  ])('an idle pool that %s keeps no job from the other workers', async (_, stop, go) => {
    const q = newQueue();
    await q.queue.setGlobalConcurrency(1);
    const breaker = new CircuitBreaker();
    const { pool } = q.consume(() => {}, { breaker, whenOpen: 'hold', source: { drainDelay } });
    await q.blocked();
    stop(pool, breaker);
    const [first] = await q.fill(5);
    await goesQuiet(q);
    await q.reaches({ waiting: 5 });

    const worker = new Worker(q.name, async () => {}, { connection: q.connection, drainDelay });
    onTestFinished(() => worker.close());
    await q.reaches({ completed: 5 });
    expect(await q.queue.getJob(first.id)).toMatchObject({ attemptsStarted: 1 });
    await worker.close();
    go(pool, breaker);
    await q.fill(1);
    await until(() => expect(pool.stats().succeeded).toBe(1));
  });

  test('a source that is wrapped with next alone runs every job, in order', async () => {
    const q = newQueue();
    await q.fill(30);
    const source = q.open();
    const ran = [];
    new Pool().consume({ next: (context) => source.next(context) }, ({ data }) => ran.push(data));
    await q.reaches({ completed: 30 });
    expect(ran).toEqual(range(0, 30));
  });

  test("jobs start in BullMQ's order", async () => {
    const q = newQueue();
    await q.queue.add('low', {}, { priority: 9 });
    await q.queue.add('high', {}, { priority: 1 });
    await q.queue.add('plain', {});
    await q.queue.add('lifo', {}, { lifo: true });
    const names = [];
    q.consume((job) => void names.push(job.name), { maxWorkers: 1 });
    await q.reaches({ completed: 4 });
    expect(names).toEqual(['lifo', 'plain', 'high', 'low']);
  });

  test('a delayed job wakes a waiting source when it is due', async () => {
    const q = newQueue();
    q.consume((job) => Date.now() - job.timestamp, { source: { drainDelay } });
    await q.blocked();
    const [job] = await q.fill(1, { delay: 80 });
    await q.reaches({ completed: 1 });
    expect((await q.queue.getJob(job.id)).returnvalue).toBeGreaterThanOrEqual(80);
  });

  test('a job scheduler goes on producing jobs', async () => {
    const q = newQueue();
    await q.queue.upsertJobScheduler('tick', { every: 30, limit: 3 });
    q.consume(() => {});
    await q.reaches({ completed: 3 });
  });

  test('a paused queue is not polled, and resuming wakes the source', async () => {
    const q = newQueue();
    await q.queue.pause();
    await q.fill(3);
    const { pool } = q.consume(() => {}, { source: { drainDelay } });
    await q.blocked();
    await goesQuiet(q);
    expect(pool.stats().submitted).toBe(0);
    await q.queue.resume();
    await q.reaches({ completed: 3 });
  });

  test('a rate-limited queue is not polled', async () => {
    const q = newQueue();
    await q.fill(5);
    q.consume(() => {}, { source: { limiter: { max: 2, duration: 600_000 } } });
    await q.reaches({ completed: 2, waiting: 3 });
    await goesQuiet(q);
    expect(await q.counts()).toEqual({ completed: 2, waiting: 3 });
  });

  test('taking resumes when the rate limit allows', async () => {
    const q = newQueue();
    await q.fill(6);
    const begun = Date.now();
    q.consume(() => {}, { source: { drainDelay, limiter: { max: 2, duration: 80 } } });
    await q.reaches({ completed: 6 });
    expect(Date.now() - begun).toBeGreaterThanOrEqual(160);
  });

  test("the queue's global concurrency holds across sources", async () => {
    const q = newQueue();
    await q.queue.setGlobalConcurrency(2);
    await q.fill(4);
    const { handler, runs, started } = heldHandler();
    q.consume(handler, { source: { drainDelay } });
    q.consume(handler, { source: { drainDelay } });
    await started(2);
    await q.blocked(2);
    expect(runs).toHaveLength(2);
    runs[0].resolve();
    await q.reaches({ completed: 1, active: 2, waiting: 1 });
  });

  test("two consumers of one source and BullMQ's own worker run each job once", async () => {
    const q = newQueue();
    const ran = [];
    const handler = async ({ data }) => void ran.push(data);
    const { pool, source } = q.consume(handler);
    pool.consume(source, handler);
    const worker = new Worker(q.name, handler, { connection: q.connection });
    onTestFinished(() => worker.close());
    await q.fill(200);
    await q.reaches({ completed: 200 });
    expect(ran.sort((a, b) => a - b)).toEqual(range(0, 200));
  });
});
