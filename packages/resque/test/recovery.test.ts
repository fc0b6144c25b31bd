import { createHash } from 'node:crypto';
import { expect, vi } from 'vitest';
import { defer } from '../../../test/support/index.js';
import { payload, range, startCommand, test, until, useRedis } from './support.js';

const redis = useRedis();
const digest = (raw) => createHash('sha1').update(`q\n${raw}`).digest('hex');

/** The version 1 records of a dead worker. Later releases must read these, so never edit them. */
async function leaveDeadWorker(jobs) {
  const name = 'host+weir.0123456789ab:42';
  await redis.db.zadd('resque:weir:v1:leases', 1767323045000, name);
  for (const [slot, [raw, crashes]] of jobs.entries()) {
    const id = `${name}-${slot}:q`;
    const record = `{"queue":"q","worker":"${id}","crashes":${crashes}}\n${raw}`;
    await redis.db.hset(`resque:weir:v1:held:${name}`, 9 + slot, record);
    await redis.db.sadd(`resque:weir:v1:ids:${name}`, id);
    await redis.db.sadd('resque:workers', id);
  }
  return name;
}

const leasesExpired = () =>
  until(async () => {
    const [seconds, micros] = await redis.db.time();
    expect(
      await redis.db.zcount(
        'resque:weir:v1:leases',
        seconds * 1000 + Math.floor(micros / 1000),
        '+inf',
      ),
    ).toBe(0);
  });

test("a dead worker's jobs go back once, in order and unchanged, however many notice", async () => {
  const big = '{"class":"Job", "args":[9007199254740993,[]]}';
  const name = await leaveDeadWorker([
    [big, 0],
    [payload('Job'), 2],
    [payload('Job'), 0],
    ['junk', 4],
  ]);
  await redis.push('q', 'Job', ['waiting']);
  const recovered = vi.fn();
  const workers = range(4).map(() =>
    redis.worker({ queues: 'other', jobs: {}, exitOnComplete: true }),
  );
  for (const worker of workers) worker.on('recovered', recovered);
  await Promise.all(workers.map((worker) => worker.work()));

  expect(recovered.mock.calls).toEqual([[{ worker: name, requeued: 3, failed: 1 }]]);
  expect(await redis.queued('q')).toEqual([
    big,
    payload('Job'),
    payload('Job'),
    payload('Job', 'waiting'),
  ]);
  expect(await redis.db.hgetall('resque:weir:v1:crashes')).toEqual({
    [digest(big)]: '1',
    [digest(payload('Job'))]: '3 1',
  });
  expect(await redis.failed()).toMatchObject([
    { exception: 'Resque::DirtyExit', raw_payload: 'junk' },
  ]);
  expect(await redis.db.exists('resque:workers', 'resque:weir:v1:leases')).toBe(0);
});

test('a held job is written as a version 1 record, with its crashes so far', async () => {
  await redis.push('q', 'Job', [1]);
  await redis.db.hset('resque:weir:v1:crashes', digest(payload('Job', 1)), '2');
  const Job = vi.fn(() => new Promise(() => {}));
  const worker = redis.worker({ jobs: { Job }, concurrency: 1 });
  worker.work();
  await until(() => expect(Job).toHaveBeenCalled());
  const [name] = await redis.db.zrange('resque:weir:v1:leases', 0, '-1');
  expect(await redis.db.smembers(`resque:weir:v1:ids:${name}`)).toEqual([`${name}-0:q`]);
  expect(await redis.db.hgetall(`resque:weir:v1:held:${name}`)).toEqual({
    1: `{"queue":"q","worker":"${name}-0:q","crashes":2}\n${payload('Job', 1)}`,
  });
  expect(await redis.db.exists('resque:weir:v1:crashes')).toBe(0);
  await worker.close({ timeout: 0 });
  expect(await redis.db.hvals('resque:weir:v1:crashes')).toEqual(['2']);
});

test("other implementations' workers are left alone, and so is a live one with a longer lease", async () => {
  const ruby = 'web1:123:q';
  await redis.db.sadd('resque:workers', ruby);
  await redis.db.hset('resque:workers:heartbeat', ruby, '2020-01-01T00:00:00Z');
  await redis.db.set(`resque:worker:${ruby}`, `{"queue":"q","payload":${payload('Job')}}`);
  await redis.push('q', 'Job', [1]);
  const Job = vi.fn(() => new Promise(() => {}));
  redis.worker({ jobs: { Job }, concurrency: 1 }).work();
  await until(() => expect(Job).toHaveBeenCalled());

  const before = await redis.keys();
  await redis.drain({ jobs: { Job }, deadAfter: 100 });
  expect(await redis.keys()).toEqual(before);
  expect(await redis.db.sismember('resque:workers', ruby)).toBe(1);
  expect(await redis.db.hexists('resque:workers:heartbeat', ruby)).toBe(1);
});

test('jobs on their last try run one at a time, and block no others', async () => {
  await leaveDeadWorker([
    [payload('Job', 'a'), 3],
    [payload('Job', 'b'), 3],
  ]);
  await redis.push('q', 'Job', ['fresh']);
  const gate = defer();
  const seen = [];
  const working = redis.drain({ jobs: { Job: ([name]) => (seen.push(name), gate.promise) } });
  await until(() => expect(seen).toEqual(['a', 'fresh']));
  expect(await redis.queued('q')).toEqual([payload('Job', 'b')]);
  gate.resolve();
  await working;
  expect(seen).toEqual(['a', 'fresh', 'b']);
});

test('SIGKILL in mid-job, again and again, loses no job', async () => {
  await redis.push('q', 'Hold', range(20));
  const args = ['jobs.js', '-queues=q', '-concurrency=4', '-dead-after=0.2', '-exit-on-complete'];
  for (let round = 0; round < 3; round++) {
    const run = startCommand(redis.uri, args);
    await until(() => expect(run.printed('started')).toEqual(['0', '1', '2', '3']));
    await run.kill();
    await leasesExpired();
  }
  const last = startCommand(redis.uri, args);
  last.child.stdin.end();
  expect(await last.ended).toBe(0);
  expect(last.stderr).toContain('is dead. Of its jobs, 4 went back and 0 to the failed list');
  expect(last.printed('done')).toEqual(range(20).map(String));
  expect([await redis.stat('processed'), await redis.stat('failed')]).toEqual([20, 0]);
});

test('a job that keeps killing its worker ends in failed, and the one beside it does not', async () => {
  await redis.db.rpush('resque:queue:q', payload('Hold', 'bystander'), payload('Crash'));
  const args = ['jobs.js', '-queues=q', '-dead-after=0.1', '-max-crashes=2', '-exit-on-complete'];
  expect(await startCommand(redis.uri, args).ended).toBe('SIGKILL');
  await leasesExpired();
  const second = startCommand(redis.uri, args);
  second.child.stdin.end();
  expect(await second.ended).toBe('SIGKILL');
  await leasesExpired();
  expect(await startCommand(redis.uri, args).ended).toBe(0);

  expect(second.printed('done')).toEqual(['bystander']);
  expect(await redis.failed()).toMatchObject([
    {
      exception: 'Resque::DirtyExit',
      error: expect.stringContaining('so far: 2'),
      payload: { class: 'Crash' },
    },
  ]);
});
