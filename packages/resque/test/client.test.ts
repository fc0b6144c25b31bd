import { ClosedError, RedisError, ResqueClient } from '@weir/resque';
import { Worker } from 'node-resque';
import { expect, onTestFinished } from 'vitest';
import { defer, runScript } from '../../../test/support/index.js';
import { freePort, startRedis } from '../../../test/support/redis.js';
import { payload, range, test, until, useRedis } from './support.js';

const redis = useRedis();

test("a job is written in Ruby's format, and its queue is listed", async () => {
  await using client = new ResqueClient({ uri: redis.uri });
  await client.enqueue('mail', 'Mail::Send', [9007199254740993n, 'é', [], { a: null }]);
  await client.enqueue('mail', 'Ping');
  expect(await redis.queued('mail')).toEqual([
    '{"class":"Mail::Send","args":[9007199254740993,"é",[],{"a":null}]}',
    '{"class":"Ping","args":[]}',
  ]);
  expect(await redis.cli('smembers', 'resque:queues')).toBe('mail');
});

test("node-resque's worker runs our job", async () => {
  await using client = new ResqueClient({ uri: redis.uri });
  await client.enqueue('q', 'Add', [1, 2]);
  const sum = defer();
  const worker = new Worker(
    { connection: { host: '127.0.0.1', port: redis.port }, queues: ['q'], timeout: 10 },
    { Add: { perform: async (a, b) => sum.resolve(a + b) } },
  );
  await worker.connect();
  onTestFinished(() => worker.end());
  await worker.start();
  expect(await sum.promise).toBe(3);
});

test('close waits for the jobs being added, which keep their order, and refuses later ones', async () => {
  const client = new ResqueClient({ uri: redis.uri });
  const sent = range(200).map((n) => client.enqueue('q', 'Job', [n]));
  await Promise.all([client.close(), client.close()]);
  expect(await redis.queued('q')).toEqual(range(200).map((n) => payload('Job', n)));
  await Promise.all(sent);
  await expect(client.enqueue('q', 'Job')).rejects.toBeInstanceOf(ClosedError);
});

test('a bad job rejects, and writes nothing', async () => {
  await using client = new ResqueClient({ uri: redis.uri });
  await expect(client.enqueue('', 'Job')).rejects.toThrow('queue must be');
  await expect(client.enqueue('q', undefined)).rejects.toThrow('className must be');
  await expect(client.enqueue('q', 'Job', { a: 1 })).rejects.toThrow('args must be an array');
  await expect(client.enqueue('q', 'Job', [NaN])).rejects.toThrow('cannot hold NaN');
  await expect(client.enqueue('q', 'Job', [() => {}])).rejects.toThrow('cannot hold a function');
  expect(await redis.keys()).toEqual([]);
});

test('a call that Redis refuses has added no job', async () => {
  await redis.db.set('resque:queues', 'text');
  await using client = new ResqueClient({ uri: redis.uri });
  await expect(client.enqueue('q', 'Job')).rejects.toThrow('WRONGTYPE');
  expect(await redis.queued('q')).toEqual([]);
});

test('Redis Cluster is refused before anything is written, unless a hash tag keeps the keys together', async () => {
  const busPort = String(await freePort());
  const node = await startRedis({ args: ['--cluster-enabled', 'yes', '--cluster-port', busPort] });
  onTestFinished(() => node.stop());
  await node.cli('cluster', 'addslotsrange', 0, 16383);
  await until(async () => expect(await node.cli('cluster', 'info')).toContain('cluster_state:ok'));

  const refusal = {
    message: expect.stringContaining('Cluster is not supported'),
    retryable: false,
  };
  await using client = new ResqueClient({ uri: node.uri });
  await expect(client.enqueue('q', 'Job')).rejects.toMatchObject(refusal);
  await expect(redis.drain({ uri: node.uri, jobs: {} })).rejects.toMatchObject(refusal);
  expect(await node.cli('dbsize')).toBe('0');

  await using tagged = new ResqueClient({ uri: node.uri, namespace: '{resque}:' });
  await tagged.enqueue('q', 'Job');
  expect(await node.cli('llen', '{resque}:queue:q')).toBe('1');
});

test('it rejects while Redis is down, and works again once it is back', async () => {
  await using client = new ResqueClient({ uri: redis.uri });
  await client.enqueue('q', 'Before');
  await redis.kill();
  await expect(client.enqueue('q', 'During')).rejects.toBeInstanceOf(RedisError);
  await redis.restart();
  await client.enqueue('q', 'After');
  await until(async () => expect(await redis.queued('q')).toEqual([payload('After')]));
});

test('a script that closes nothing sends its jobs and exits, and errors match across builds', async () => {
  const script = `
    import { createRequire } from 'node:module';
    import { RedisError } from '@weir/resque';
    const cjs = createRequire(process.cwd() + '/')('@weir/resque');
    const client = new cjs.ResqueClient({ uri: '${redis.uri}' });
    await client.enqueue('q', 'First');
    client.enqueue('q', 'Second');
    console.log(new cjs.RedisError() instanceof RedisError, new cjs.ClosedError() instanceof RedisError);`;
  expect(await runScript('resque', script)).toEqual({ code: 0, stdout: 'true false', stderr: '' });
  expect(await redis.queued('q')).toEqual([payload('First'), payload('Second')]);
});
