import { setImmediate as nextTurn } from 'node:timers/promises';
import { CancelledError } from '@weir/pool';
import { expect, vi } from 'vitest';
import { defer } from '../../../test/support/index.js';
import { aborted, range, startRelay, test, until, useRedis } from './support.js';

const redis = useRedis({ appendOnly: true });
const sorted = (numbers) => numbers.toSorted((a, b) => a - b);

test('a reply lost with the connection loses no job, and counts none twice', async () => {
  await redis.push('q', 'Job', range(40));
  const relay = await startRelay(redis.port);
  let takes = 0;
  relay.loseReply = (reply) => reply.includes('"Job"') && [1, 4, 7].includes(++takes);
  const seen = [];
  const Job = ([n]) => (seen.push(n), n % 2 ? Promise.reject(new Error()) : undefined);
  const worker = redis.worker({
    uri: relay.uri,
    jobs: { Job },
    concurrency: 4,
    exitOnComplete: true,
  });
  await worker.work();
  expect(worker.errors).toHaveLength(3);
  expect(seen).toEqual(range(40));
  expect([await redis.stat('processed'), await redis.stat('failed')]).toEqual([40, 20]);
  expect(await redis.failed()).toHaveLength(20);
});

test.for([
  ['Redis is killed and restarted', () => redis.restart()],
  ['connections are killed', () => redis.cli('client', 'kill', 'type', 'normal')],
  ['the scripts are flushed', () => redis.cli('script', 'flush')],
])('every job runs once when %s under load', async ([, disturb]) => {
  const seen = [];
  const Job = ([n]) => nextTurn(seen.push(n));
  await Promise.all(range(2).map(() => redis.start({ jobs: { Job } })));
  for (const round of range(3)) {
    await redis.push(
      'q',
      'Job',
      range(2000).map((n) => round * 2000 + n),
    );
    await until(() => expect(seen.length).toBeGreaterThan(round * 2000));
    await disturb();
  }
  await until(async () => expect(await redis.stat('processed')).toBe(6000));
  expect(sorted(seen)).toEqual(range(6000));
});

/** A worker that loses its connection while its job runs, which it does until it is aborted. */
async function cutOffInMidJob() {
  await redis.push('q', 'Job', [1]);
  const relay = await startRelay(redis.port);
  const Job = vi.fn((_, { signal }) => aborted(signal));
  redis.worker({ uri: relay.uri, jobs: { Job }, deadAfter: 100, concurrency: 1 }).work();
  await until(() => expect(Job).toHaveBeenCalledOnce());
  relay.cut('refuse');
  return { relay, Job };
}

test('a worker that was cut off has its job aborted, cannot report it, and goes on', async () => {
  const { relay, Job } = await cutOffInMidJob();

  const other = redis.worker({ jobs: { Job() {} }, deadAfter: 200 });
  other.work();
  await until(async () => expect(await redis.stat('processed')).toBe(1));
  await other.close();

  Job.mockImplementation(() => {});
  await redis.push('q', 'Job', [2]);
  relay.mode = 'pass';
  await until(async () => expect(await redis.stat('processed')).toBe(2));
  expect(Job.mock.calls.map(([[n]]) => n)).toEqual([1, 2]);
  expect(Job.mock.calls[0][1].signal.reason).toBeInstanceOf(CancelledError);
  expect(await redis.queued('q')).toEqual([]);
});

test('a worker learns that it was taken for dead even if the first reply to say so is lost', async () => {
  const { relay, Job } = await cutOffInMidJob();
  await until(async () => {
    await redis.drain({ jobs: { Job() {} } });
    expect(await redis.stat('processed')).toBe(1);
  });

  let notices = 0;
  relay.loseReply = (reply) => reply.startsWith('*2\r\n:1\r\n') && ++notices === 1;
  relay.mode = 'pass';
  await until(() => expect(Job.mock.calls[0][1].signal.aborted).toBe(true));
  await until(async () => expect(await redis.db.keys('*evicted*')).toEqual([]));
  expect(notices).toBe(2);
});

test('after an outage, the first worker back does not take the others for dead', async () => {
  const relay = await startRelay(redis.port);
  const worker = await redis.start({ uri: relay.uri, jobs: {}, deadAfter: 400 });
  const recovered = vi.fn();
  worker.on('recovered', recovered);
  relay.cut('refuse');
  // The worker may read one last reply after the cut, so its outage starts with its first error.
  await until(() => expect(worker.errors).not.toEqual([]));
  const cutAt = performance.now();
  await until(() => expect(performance.now() - cutAt).toBeGreaterThan(400));
  await redis.db.zadd('resque:weir:v1:leases', 0, 'other');
  relay.mode = 'pass';
  const backAt = performance.now();
  await until(() => expect(recovered).toHaveBeenCalled());
  expect(performance.now() - backAt).toBeGreaterThanOrEqual(400);
});

test('when Redis loses its data, running jobs finish and the worker registers again', async () => {
  await redis.push('q', 'Job', [1]);
  const gate = defer();
  const Job = vi.fn(() => gate.promise);
  redis.worker({ jobs: { Job }, concurrency: 2 }).work();
  await until(() => expect(Job).toHaveBeenCalledOnce());
  await redis.db.flushall();
  await redis.push('q', 'Job', [2]);
  await until(() => expect(Job).toHaveBeenCalledTimes(2));
  expect(await redis.db.scard('resque:workers')).toBe(2);
  expect(Job.mock.calls[0][1].signal.aborted).toBe(false);
  gate.resolve();
});
