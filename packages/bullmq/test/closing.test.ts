import { setImmediate as nextTurn } from 'node:timers/promises';
import { ClosedError } from '@weir/bullmq';
import { RateLimiter } from '@weir/rate-limiter';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { abortListeners, track } from '../../../test/support/index.js';
import { hasRedis } from '../../../test/support/redis.js';
import { heldHandler, until, useQueues } from './support.js';

/** Longer than a test may take, so that nothing can be waiting them out. */
const patient = { drainDelay: 600, lockDuration: 600_000 };

describe.skipIf(!hasRedis)('closing', () => {
  const newQueue = useQueues();

  test('an idle source closes without waiting for its block, and ends its consumer', async () => {
    const q = newQueue();
    const { source, consumer, errors } = q.consume(() => {}, { source: patient });
    await q.blocked();
    await Promise.all([source.close(), source.close(), consumer.done]);
    await q.blocked(0);
    expect(await source.next({ signal: new AbortController().signal })).toBeUndefined();
    expect(errors).toEqual([]);
  });

  test('a source closes without waiting out a rate limit', async () => {
    const q = newQueue();
    await q.fill(2);
    const limiter = { max: 1, duration: 600_000 };
    const { source } = q.consume(() => {}, { source: { limiter, maximumRateLimitDelay: 600_000 } });
    await until(async () => expect(await q.queue.getCompletedCount()).toBe(1));
    await source.close();
    expect(await q.counts()).toEqual({ completed: 1, waiting: 1 });
  });

  test('close waits for running jobs, and takes no more', async () => {
    const q = newQueue();
    await q.fill(5);
    const { handler, runs, started } = heldHandler();
    const { source } = q.consume(handler, { maxWorkers: 2 });
    await started(2);
    const closed = source.close();
    const view = track(closed);
    runs[0].resolve();
    await until(async () => expect(await q.queue.getCompletedCount()).toBe(1));
    expect(view.state).toBe('pending');
    runs[1].resolve();
    await closed;
    expect(await q.counts()).toEqual({ completed: 2, waiting: 3 });
  });

  test.each(['consumer', 'source'])(
    "at the timeout of a %s's close, running jobs go back with no attempt used",
    async (which) => {
      const q = newQueue();
      const [job] = await q.fill(3);
      const { handler, runs, started } = heldHandler();
      const consuming = q.consume(handler, { maxWorkers: 2, source: patient });
      await started(2);
      await consuming[which].close({ timeout: 10 });
      expect(runs.map(({ signal }) => signal.reason instanceof ClosedError)).toEqual([true, true]);
      expect(await q.counts()).toEqual({ waiting: 3 });
      expect(await q.queue.getJob(job.id)).toMatchObject({ attemptsMade: 0 });
      expect(consuming.errors).toEqual([]);
    },
  );

  test('a job that was held and never ran goes back', async () => {
    const q = newQueue();
    const rateLimit = new RateLimiter({ limit: 1, interval: 600_000 });
    await rateLimit.acquire();
    const { pool, consumer } = q.consume(() => {}, { source: patient, rateLimit });
    await q.fill(2);
    await until(() => expect(pool.stats().queued).toBe(1));
    await consumer.close();
    expect(await q.counts()).toEqual({ waiting: 2 });
  });

  test('a job that is on its way at close goes back before close resolves', async () => {
    const q = newQueue();
    const [job] = await q.fill(2);
    const source = q.open(patient);
    const next = source.next({ signal: new AbortController().signal });
    // The command goes out in this turn, and no reply can come before the next.
    await nextTurn();
    await source.close();
    expect(await next).toBeUndefined();
    expect(await q.counts()).toEqual({ waiting: 2 });
    expect(await q.queue.getJob(job.id)).toMatchObject({
      processedOn: expect.any(Number),
      attemptsStarted: 0,
      attemptsMade: 0,
    });
  });

  test('an aborted wait takes no job, and does not keep other workers asleep', async () => {
    const q = newQueue();
    const controller = new AbortController();
    const next = q.open(patient).next({ signal: controller.signal });
    await q.blocked(1);
    q.consume(() => {}, { source: patient });
    await q.blocked(2);
    controller.abort('stop');
    await expect(next).rejects.toBe('stop');
    expect(abortListeners(controller.signal)).toBe(0);
    const [job] = await q.fill(1);
    await q.reaches({ completed: 1 });
    expect(await q.queue.getJob(job.id)).toMatchObject({ attemptsStarted: 1 });
  });

  test('a source outlives its consumer, and serves the next', async () => {
    const q = newQueue();
    const { pool, source, consumer } = q.consume(() => 'first', { source: patient });
    await q.blocked();
    await consumer.close();
    pool.consume(source, () => 'second');
    const [job] = await q.fill(1);
    await until(async () => expect((await q.queue.getJob(job.id)).returnvalue).toBe('second'));
  });

  test('a connection that was passed in stays open', async () => {
    const q = newQueue();
    const connection = new Redis(q.connection);
    onTestFinished(() => connection.disconnect());
    await q.fill(1);
    const { source } = q.consume(() => {}, { source: { connection } });
    await q.reaches({ completed: 1 });
    await source[Symbol.asyncDispose]();
    expect(await connection.ping()).toBe('PONG');
  });

  test('a bad timeout is refused, and closes nothing', async () => {
    const q = newQueue();
    const { source } = q.consume(() => {});
    await expect(source.close({ timeout: -1 })).rejects.toThrow(RangeError);
    await expect(source.close({ force: true })).rejects.toThrow(/Unknown close option "force"/);
    await q.fill(1);
    await q.reaches({ completed: 1 });
  });
});
