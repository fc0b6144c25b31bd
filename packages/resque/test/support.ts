import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Pool } from '@weir/pool';
import { ResqueWorker } from '@weir/resque';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test as anyTest, vi } from 'vitest';
import { serveEachTest } from '../../../test/support/redis-hooks.js';
import { hasRedis } from '../../../test/support/redis.js';

export { startRelay } from '../../../test/support/relay.js';

export const test = anyTest.skipIf(!hasRedis);

export const until = (check) => vi.waitFor(check, { timeout: 40_000, interval: 5 });
export const range = (length) => Array.from({ length }, (_, index) => index);
export const payload = (name, ...args) => JSON.stringify({ class: name, args });
export const aborted = (signal) => once(signal, 'abort');

/** A server for the whole file, emptied before each test, with ways to look into it. */
export function useRedis(options) {
  const redis = {
    /** Adds a job of this class for each argument. */
    push: (queue, name, args) =>
      redis.db.rpush(`resque:queue:${queue}`, ...args.map((arg) => payload(name, arg))),
    queued: (queue) => redis.db.lrange(`resque:queue:${queue}`, 0, -1),
    failed: async () =>
      (await redis.db.lrange('resque:failed', 0, -1)).map((text) => JSON.parse(text)),
    stat: async (name) => Number(await redis.db.get(`resque:stat:${name}`)),
    keys: async () => (await redis.db.keys('*')).sort(),

    /** A worker on queue `q` that is closed after the test. Its errors are in `errors`. */
    worker(options) {
      const worker = new ResqueWorker({ uri: redis.uri, queues: 'q', interval: 10, ...options });
      const errors = [];
      worker.on('error', (error) => errors.push(error));
      onTestFinished(() => worker.close({ timeout: 0 }).catch(() => {}));
      return Object.assign(worker, { errors });
    },
    /**
     * Resolves once the worker has Redis's reply to its registration. Its keys appear before that,
     * and a connection that is cut in between makes `work` reject.
     */
    async start({ concurrency = 25, ...options }) {
      const pool = new Pool({ maxWorkers: concurrency });
      const consume = vi.spyOn(pool, 'consume');
      const worker = redis.worker({ pool, ...options });
      await Promise.race([worker.work(), until(() => expect(consume).toHaveBeenCalled())]);
      return worker;
    },
    drain: (options) => redis.worker({ exitOnComplete: true, ...options }).work(),
  };
  return serveEachTest(redis, Redis, options);
}

/**
 * Starts the built command in the fixtures folder. `uri` becomes its REDIS_URL, so that no run can
 * fall back on the default server.
 */
export function startCommand(uri, args, env = {}) {
  const bin = fileURLToPath(new URL('../bin/weir-resque.js', import.meta.url));
  const child = spawn(process.execPath, [bin, ...args], {
    cwd: fileURLToPath(new URL('fixtures', import.meta.url)),
    env: { ...process.env, REDIS_PROVIDER: undefined, REDIS_URL: uri, ...env },
  });
  const run = {
    child,
    stdout: '',
    stderr: '',
    /** What the jobs have printed after this word. */
    printed: (word) =>
      [...run.stdout.matchAll(new RegExp(`^${word} (.*)\n`, 'gm'))].map((match) => match[1]),
    /** The exit code, or the signal. */
    ended: once(child, 'close').then(([code, signal]) => signal ?? code),
    kill(signal = 'SIGKILL') {
      child.kill(signal);
      return run.ended;
    },
  };
  child.stdout.on('data', (data) => (run.stdout += data));
  child.stderr.on('data', (data) => (run.stderr += data));
  onTestFinished(() => run.kill());
  return run;
}
