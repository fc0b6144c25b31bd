import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runScript } from '../../../test/support/index.js';
import { hasRedis } from '../../../test/support/redis.js';
import { ownRedis, range, until, useQueues } from './support.js';

const script = fileURLToPath(new URL('worker-process.js', import.meta.url));

function startWorker(q, settings) {
  const all = { port: q.redis.port, name: q.name, jobTime: 1, ...settings };
  const child = spawn(process.execPath, [script, JSON.stringify(all)]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const lines = [];
  let stderr = '';
  createInterface({ input: child.stdout }).on('line', (line) => lines.push(line));
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const ended = once(child, 'close').then(([code]) => ({ code, stderr }));
  return {
    ended,
    ran: () => lines.filter((line) => line !== 'closing').map(Number),
    printed: (count) => until(() => expect(lines.length).toBeGreaterThanOrEqual(count)),
    release: () => child.stdin.write('\n'),
    kill: (signal) => (child.kill(signal), ended),
  };
}

describe.skipIf(!hasRedis)('worker processes', () => {
  const newQueue = useQueues();

  test('three share a queue, and each job runs once', async () => {
    const q = newQueue();
    await q.fill(300);
    const workers = [startWorker(q), startWorker(q), startWorker(q)];
    for (const worker of workers) await worker.printed(3);
    expect(await q.counts()).toEqual({ active: 9, waiting: 291 });
    for (const worker of workers) worker.release();
    await q.reaches({ completed: 300 });
    for (const worker of workers) {
      expect(await worker.kill('SIGTERM')).toEqual({ code: 0, stderr: '' });
    }
    const ran = workers.flatMap((worker) => worker.ran());
    expect(ran.sort((a, b) => a - b)).toEqual(range(0, 300));
  });

  test('SIGKILL in mid-job, again and again, loses no job', async () => {
    const q = newQueue();
    await q.fill(200);
    const options = { lockDuration: 400, stalledInterval: 50, maxStalledCount: 100 };
    const interrupted = [];
    for (let round = 0; round < 4; round++) {
      const worker = startWorker(q, { options, jobTime: 20 });
      await worker.printed(3);
      if (round % 2 === 1) {
        worker.release();
        await worker.printed(10);
      }
      await worker.kill('SIGKILL');
      if (round % 2 === 0) interrupted.push(...worker.ran());
    }
    // Only the killed workers' locks need to be short. This one's must outlast a busy machine.
    q.consume(() => {}, { source: { ...options, lockDuration: 600_000 } });
    await q.reaches({ completed: 200 });
    const recovered = (await q.queue.getCompleted()).filter((job) => job.stalledCounter > 0);
    expect(recovered.map(({ data }) => data)).toEqual(expect.arrayContaining(interrupted));
  });

  test('SIGTERM finishes the running jobs, leaves the rest, and exits by itself', async () => {
    const q = newQueue();
    await q.fill(10);
    const worker = startWorker(q);
    await worker.printed(3);
    worker.kill('SIGTERM');
    await worker.printed(4);
    worker.release();
    expect(await worker.ended).toEqual({ code: 0, stderr: '' });
    expect(await q.counts()).toEqual({ completed: 3, waiting: 7 });
  });

  test('SIGTERM with a timeout gives slow jobs back', async () => {
    const q = newQueue();
    await q.fill(2);
    const options = { drainDelay: 600 };
    const worker = startWorker(q, { jobTime: 600_000, closeTimeout: 20, options });
    worker.release();
    await worker.printed(2);
    expect(await worker.kill('SIGTERM')).toEqual({ code: 0, stderr: '' });
    expect(await q.counts()).toEqual({ waiting: 2 });
  });

  test('a process that closes its source while Redis is away exits by itself', async () => {
    const redis = await ownRedis();
    const result = runScript(
      'bullmq',
      `const { createRequire } = await import('node:module');
      const { bullmqSource } = createRequire(process.cwd() + '/')('@weir/bullmq');
      const connection = { host: '127.0.0.1', port: ${redis.port}, retryStrategy: () => 20 };
      const source = bullmqSource('queue', { connection, drainDelay: 600 });
      const next = source.next({ signal: new AbortController().signal });
      await new Promise((resolve) => source.on('error', resolve));
      await source.close();
      console.log(await next);`,
    );
    await until(async () => expect(await redis.cli('client', 'list')).toMatch('flags=b'));
    await redis.kill();
    expect(await result).toEqual({ code: 0, stdout: 'undefined', stderr: '' });
  });
});
