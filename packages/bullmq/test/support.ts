import { bullmqSource } from '@weir/bullmq';
import { Pool } from '@weir/pool';
import { Queue } from 'bullmq';
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';
import { defer } from '../../../test/support/index.js';
import { startRedis } from '../../../test/support/redis.js';

export const until = (check) => vi.waitFor(check, { timeout: 40_000, interval: 10 });
export const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

/** ioredis's own first retry under BullMQ takes a second. */
export const connectionTo = ({ port }) => ({
  host: '127.0.0.1',
  port,
  retryStrategy: () => 20,
  maxRetriesPerRequest: null,
});

export async function ownRedis(options) {
  const redis = await startRedis(options);
  onTestFinished(() => redis.stop());
  return redis;
}

/** One server for the enclosing `describe`. Gives the function that makes a queue on it. */
export function useQueues() {
  let redis;
  beforeAll(async () => void (redis = await startRedis()));
  afterAll(() => redis.stop());
  return () => newQueue(redis);
}

let queues = 0;

/** A queue of the test's own, and ways to fill, consume and inspect it. */
export function newQueue(redis) {
  const name = `queue-${++queues}`;
  const connection = connectionTo(redis);
  const queue = new Queue(name, { connection });
  queue.on('error', () => {});
  onTestFinished(() => queue.getBackend().close(true));

  function open(options) {
    const source = bullmqSource(name, { connection, ...options });
    onTestFinished(() => source.close({ timeout: 0 }));
    return source;
  }

  /** The counts that are not 0. */
  async function counts() {
    const all = Object.entries(await queue.getJobCounts());
    return Object.fromEntries(all.filter(([, count]) => count > 0));
  }

  return {
    redis,
    name,
    connection,
    queue,
    open,
    fill: (count, opts) =>
      queue.addBulk(Array.from({ length: count }, (_, n) => ({ name: 'job', data: n, opts }))),
    counts,
    /** How often the server has run these commands since `config resetstat`. */
    async calls(...commands) {
      const stats = await redis.cli('info', 'commandstats');
      const callsOf = (name) => new RegExp(`^cmdstat_${name}:calls=(\\d+)`, 'm').exec(stats)?.[1];
      return commands.reduce((sum, name) => sum + Number(callsOf(name) ?? 0), 0);
    },
    reaches: (expected) => until(async () => expect(await counts()).toEqual(expected)),
    consume(handler, { source: sourceOptions, ...poolOptions } = {}) {
      const source = open(sourceOptions);
      const pool = new Pool(poolOptions);
      const errors = [];
      pool.on('error', (error) => errors.push(error));
      source.on('error', (error) => errors.push(error));
      const failed = [];
      source.on('failed', ({ job, error }) => failed.push([job.name, error.message]));
      return { source, pool, errors, failed, consumer: pool.consume(source, handler) };
    },
    /** Resolves once that many of the queue's workers are blocked, waiting for a job. */
    blocked: (count = 1) =>
      until(async () => {
        const workers = await queue.getWorkers();
        const found = workers.filter(({ flags }) => flags.includes('b')).length;
        if (found !== count) throw new Error(`${found} workers are blocked`);
      }),
  };
}

/** A handler whose runs end when the test says, or when their signal aborts. */
export function heldHandler() {
  const runs = [];
  const handler = (job, { signal }) => {
    const { promise, resolve, reject } = defer();
    signal.addEventListener('abort', () => reject(signal.reason));
    runs.push({ job, signal, resolve });
    return promise;
  };
  const started = (count) =>
    until(() => {
      if (runs.length < count) throw new Error(`${runs.length} runs have started`);
    });
  return { handler, runs, started };
}
