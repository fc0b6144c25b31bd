import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { bullmqSource, ClosedError, TimeoutError } from '@weir/bullmq';
import { describe, expect, test } from 'vitest';
import { hasRedis } from '../../../test/support/redis.js';
import { connectionTo, heldHandler, newQueue, ownRedis, until } from './support.js';

describe.skipIf(!hasRedis)('when Redis fails', () => {
  /** Runs 400 jobs, and calls `disturb` at three points on the way. */
  async function drainDespite(redis, disturb) {
    const q = newQueue(redis);
    await q.fill(400);
    const ran = new Set();
    let disturbance = Promise.resolve();
    const source = { lockDuration: 500, stalledInterval: 100, maxStalledCount: 100 };
    q.consume(
      async ({ data }) => {
        const isNew = !ran.has(data);
        ran.add(data);
        if (isNew && data % 100 === 50 && data < 300) disturbance = disturbance.then(disturb);
        // Keeps jobs coming and going for as long as the disturbances take.
        await (data >= 300 ? disturbance : sleep(2));
      },
      { maxWorkers: 8, source },
    );
    await q.reaches({ completed: 400 });
    await disturbance;
    expect(ran.size).toBe(400);
  }

  test('restarts under load lose no job', async () => {
    const redis = await ownRedis({ appendOnly: true });
    await drainDespite(redis, () => redis.restart());
  });

  test('connections killed under load lose no job', async () => {
    const redis = await ownRedis();
    let killed = 0;
    await drainDespite(redis, async () => {
      killed += Number(await redis.cli('client', 'kill', 'type', 'normal'));
    });
    expect(killed).toBeGreaterThanOrEqual(3);
  });

  test('a waiting source reports the outage, and serves jobs after it', async () => {
    const redis = await ownRedis();
    const q = newQueue(redis);
    const { errors } = q.consume(() => {});
    await q.blocked();
    await redis.kill();
    await until(() => expect(errors.map(({ code }) => code)).toContain('ECONNREFUSED'));
    await redis.restart();
    await q.fill(1);
    await q.reaches({ completed: 1 });
  });

  test('an outage longer than lockDuration aborts handlers, and ends reports', async () => {
    const redis = await ownRedis();
    const q = newQueue(redis);
    await q.fill(2);
    const { handler, runs, started } = heldHandler();
    const source = { lockDuration: 1000, lockRenewTime: 50 };
    const { consumer, errors, pool } = q.consume(handler, { maxWorkers: 2, source });
    await started(2);
    const closed = consumer.close();
    // In one turn, so that this job has ended before its lock can.
    const killed = redis.kill();
    runs[1].resolve();
    await Promise.all([killed, closed]);
    expect(runs[0].signal.reason.message).toMatch(/not renewed within lockDuration/);
    expect(errors).toContainEqual(expect.any(TimeoutError));
    expect(pool.stats()).toMatchObject({ cancelled: 1, succeeded: 1 });
  });

  test('close keeps to its timeout while Redis is away, and says what it could not report', async () => {
    const redis = await ownRedis();
    const q = newQueue(redis);
    await q.fill(1);
    const { handler, started } = heldHandler();
    const { source, consumer, errors } = q.consume(handler, { source: { lockDuration: 600_000 } });
    await started(1);
    await redis.kill();
    await source.close({ timeout: 0 });
    await consumer.done;
    expect(errors).toContainEqual(expect.any(ClosedError));
  });

  test('a result that the connection gave up on does not fail the job', async () => {
    const redis = await ownRedis();
    const q = newQueue(redis);
    await q.fill(1);
    const { handler, runs, started } = heldHandler();
    const connection = { ...q.connection, maxRetriesPerRequest: 0 };
    const { errors, consumer } = q.consume(handler, { maxWorkers: 1, source: { connection } });
    await started(1);
    const closed = consumer.close();
    await redis.kill();
    runs[0].resolve();
    await closed;
    expect(errors.map(({ name }) => name)).toContain('MaxRetriesPerRequestError');
    expect(runs[0].job.failedReason).toBeUndefined();
  });

  test('a wrong password is reported, and is nowhere in the error', async () => {
    const redis = await ownRedis({ password: 'right' });
    const connection = { ...connectionTo(redis), password: 'not-this-one' };
    const source = bullmqSource('queue', { connection });
    const error = await new Promise((resolve) => source.on('error', resolve));
    await source.close();
    expect(error.message).toMatch(/WRONGPASS/);
    expect(inspect(error, { depth: null })).not.toMatch('not-this-one');
    expect(error.command.args).toEqual([]);
  });
});
