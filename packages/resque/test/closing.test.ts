import { Pool } from '@weir/pool';
import { ClosedError, RedisError } from '@weir/resque';
import { expect, vi } from 'vitest';
import { defer, runScript, track } from '../../../test/support/index.js';
import { aborted, payload, range, startRelay, test, until, useRedis } from './support.js';

const redis = useRedis();
const allJobs = range(5).map((n) => payload('Job', n));

async function startThreeOfFive(handler, options = { concurrency: 3 }) {
  await redis.push('q', 'Job', range(5));
  const Job = vi.fn(handler);
  const worker = redis.worker({ jobs: { Job }, ...options });
  const working = track(worker.work());
  await until(() => expect(Job).toHaveBeenCalledTimes(3));
  return { worker, working, Job };
}

test('close waits for running jobs, records them, and takes no more', async () => {
  const gate = defer();
  const { worker, working } = await startThreeOfFive(() => gate.promise);
  const closing = track(worker.close());
  expect(await redis.db.scard('resque:workers')).toBe(3);
  expect(closing.state).toBe('pending');
  gate.resolve();
  await worker.close();
  expect(working.state).toBe('fulfilled');
  expect(await redis.stat('processed')).toBe(3);
  expect(await redis.queued('q')).toEqual(allJobs.slice(3));
  await expect(worker.work()).rejects.toBeInstanceOf(ClosedError);
});

test('at the timeout jobs are aborted and go back in order, even if they ignore it', async () => {
  const gate = defer();
  const { worker, Job } = await startThreeOfFive(() => gate.promise);
  await worker.close({ timeout: 10 });
  expect(Job.mock.calls.map(([, { signal }]) => signal.aborted)).toEqual([true, true, true]);
  expect(await redis.queued('q')).toEqual(allJobs);
  expect(await redis.keys()).toEqual(['resque:queue:q', 'resque:queues']);
  gate.resolve();
});

test('closing the pool ends the worker', async () => {
  const pool = new Pool({ maxWorkers: 3 });
  const { working } = await startThreeOfFive((_, { signal }) => aborted(signal), { pool });
  await pool.close({ mode: 'abort' });
  await until(() => expect(working.state).toBe('fulfilled'));
  expect(await redis.queued('q')).toEqual(allJobs);
});

test('a job whose reply is on its way at close is back when close resolves', async () => {
  await redis.push('q', 'Job', range(5));
  const relay = await startRelay(redis.port);
  const Job = vi.fn();
  const worker = redis.worker({ uri: relay.uri, jobs: { Job } });
  const closed = defer();
  relay.loseReply = (reply) => void (reply.includes('"Job"') && closed.resolve(worker.close()));
  worker.work();
  await closed.promise;
  expect(Job).not.toHaveBeenCalled();
  expect(await redis.queued('q')).toEqual(allJobs);
});

test('closing before or during the start leaves nothing behind', async () => {
  await redis.push('q', 'Job', range(5));
  await redis.worker({ jobs: {} }).close();
  const worker = redis.worker({ jobs: {} });
  await Promise.all([worker.work(), worker.close()]);
  expect(await redis.keys()).toEqual(['resque:queue:q']);
});

test.for([
  ['refuse', { deadAfter: 100 }, undefined],
  ['silent', {}, { timeout: 0 }],
])(
  'close gives up on a Redis that is gone (%s), whose record keeps the jobs',
  async ([mode, options, limit]) => {
    const relay = await startRelay(redis.port);
    const gate = defer();
    const { worker, working } = await startThreeOfFive(() => gate.promise, {
      uri: relay.uri,
      concurrency: 3,
      ...options,
    });
    relay.cut(mode);
    gate.resolve();
    await expect(worker.close(limit)).rejects.toThrow('Stopped with 3 job(s) unreported');
    expect(working.error).toBeInstanceOf(RedisError);
    expect(await redis.db.hlen(await redis.db.keys('*:held:*'))).toBe(3);
  },
);

test('an idle worker holds the process open, and a closed one does not', async () => {
  const script = `
    import { ResqueWorker } from '@weir/resque';
    const worker = new ResqueWorker({ uri: '${redis.uri}', queues: 'q', jobs: {}, interval: 60_000, deadAfter: Infinity });
    setTimeout(() => worker.close({ timeout: 60_000 }), 200).unref();
    await worker.work();
    console.log('closed');`;
  expect(await runScript('resque', script)).toEqual({ code: 0, stdout: 'closed', stderr: '' });
});
