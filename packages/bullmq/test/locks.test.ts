import { setTimeout as sleep } from 'node:timers/promises';
import { CancelledError } from '@weir/bullmq';
import { RateLimiter } from '@weir/rate-limiter';
import { Worker } from 'bullmq';
import { describe, expect, test } from 'vitest';
import { hasRedis } from '../../../test/support/redis.js';
import { heldHandler, until, useQueues } from './support.js';

describe.skipIf(!hasRedis)('locks', () => {
  const newQueue = useQueues();
  const lockOf = (q, job) => `bull:${q.name}:${job.id}:lock`;
  const timeLeft = async (q, job) => Number(await q.redis.cli('pttl', lockOf(q, job)));

  /** Takes the next job, as a worker that then dies would. */
  async function abandonJob(q) {
    const worker = new Worker(q.name, null, { connection: q.connection, lockDuration: 1 });
    await worker.getNextJob('dead');
    await worker.close();
  }

  test('the locks of running jobs and of a held one are renewed', async () => {
    const q = newQueue();
    const jobs = await q.fill(2);
    const { handler, started } = heldHandler();
    const { pool } = q.consume(handler, {
      source: { lockDuration: 600_000, lockRenewTime: 40 },
      rateLimit: new RateLimiter({ limit: 2, interval: 600_000 }),
    });
    await started(2);
    jobs.push(...(await q.fill(1)));
    await until(() => expect(pool.stats().queued).toBe(1));
    for (const job of jobs) {
      await q.redis.cli('pexpire', lockOf(q, job), 100_000);
      await until(async () => expect(await timeLeft(q, job)).toBeGreaterThan(100_000));
    }
  });

  test('a job that outlasts lockDuration runs once', async () => {
    const q = newQueue();
    await q.fill(1);
    const source = { lockDuration: 1500, lockRenewTime: 100, stalledInterval: 50 };
    const { pool, errors } = q.consume(() => sleep(1800), { source });
    await q.reaches({ completed: 1 });
    expect(pool.stats()).toMatchObject({ submitted: 1, succeeded: 1 });
    expect(errors).toEqual([]);
  });

  test('a lost lock aborts that handler alone, and leaves the job to its new owner', async () => {
    const q = newQueue();
    const [job] = await q.fill(2);
    const { handler, runs, started } = heldHandler();
    const { errors } = q.consume(handler, { source: { lockRenewTime: 20 } });
    await started(2);
    await q.redis.cli('set', lockOf(q, job), 'another worker');
    await until(() => expect(errors).toHaveLength(1));
    expect(runs.map(({ signal }) => signal.aborted)).toEqual([true, false]);
    expect(runs[0].signal.reason).toBeInstanceOf(CancelledError);
    expect(errors[0].message).toMatch(`Lost the lock on job ${job.id}`);
    expect(await q.counts()).toEqual({ active: 2 });
    expect(await q.redis.cli('get', lockOf(q, job))).toBe('another worker');
  });

  test('a job that comes round again aborts its earlier run, and not the new one', async () => {
    const q = newQueue();
    const [job] = await q.fill(1);
    const { handler, runs, started } = heldHandler();
    q.consume(handler, { source: { lockDuration: 600_000, stalledInterval: 20 } });
    await started(1);
    await q.redis.cli('del', lockOf(q, job));
    await started(2);
    await until(() => expect(runs[0].signal.aborted).toBe(true));
    runs[1].resolve('second');
    await q.reaches({ completed: 1 });
    expect((await q.queue.getJob(job.id)).returnvalue).toBe('second');
  });

  test('a result that comes after the lock has gone is refused, and reported', async () => {
    const q = newQueue();
    const [job] = await q.fill(1);
    const { errors } = q.consume(() => q.redis.cli('del', lockOf(q, job)));
    await until(() => expect(errors).toHaveLength(1));
    expect(errors[0].message).toMatch(/Missing lock/);
    expect(await q.counts()).toEqual({ active: 1 });
  });

  test('skipLockRenewal leaves the lock to the handler', async () => {
    const q = newQueue();
    await q.fill(1);
    const { handler, runs, started } = heldHandler();
    q.consume(handler, { source: { lockDuration: 20, skipLockRenewal: true } });
    await started(1);
    await until(async () => expect(await timeLeft(q, runs[0].job)).toBe(-2));
    await sleep(40);
    expect(runs[0].signal.aborted).toBe(false);
  });

  test("a dead worker's job is found and run", async () => {
    const q = newQueue();
    await q.fill(1);
    await abandonJob(q);
    q.consume(() => {}, { source: { stalledInterval: 20 } });
    await q.reaches({ completed: 1 });
  });

  test.each([
    [{ maxStalledCount: 0 }, /stalled more than/],
    [{ maxStartedAttempts: 1 }, /maxStartedAttempts/],
  ])('a job past %o fails without running, and listeners hear of it', async (limit, reason) => {
    const q = newQueue();
    const [job] = await q.fill(1, { attempts: 5 });
    await abandonJob(q);
    const { pool, source, failed } = q.consume(() => {}, {
      source: { stalledInterval: 20, ...limit },
    });
    const stalled = [];
    source.on('stalled', (event) => stalled.push(event));
    await q.reaches({ failed: 1 });
    await until(() => expect(failed).toEqual([['job', expect.stringMatching(reason)]]));
    expect(stalled).toEqual([{ jobId: job.id }]);
    expect(pool.stats().submitted).toBe(0);
    expect((await q.queue.getJob(job.id)).failedReason).toMatch(reason);
  });
});
