import { once } from 'node:events';
import { Cluster, Redis } from 'ioredis';
import { expect, onTestFinished, test as anyTest, vi } from 'vitest';
import { serveEachTest } from '../../../test/support/redis-hooks.js';
import { hasRedis } from '../../../test/support/redis.js';
import { SharedLimit } from '@weir/redis';

export { Cluster, Redis };

export const test = anyTest.skipIf(!hasRedis);

export const until = (check) => vi.waitFor(check, { timeout: 40_000, interval: 5 });
export const range = (length) => Array.from({ length }, (_, index) => index);
export const aborted = (signal) => signal.aborted || once(signal, 'abort');

/** So long that no test sees a renewal, a refill or the fallback timer. */
export const HOUR = 3_600_000;

/** A limit that is closed after the test. Each one is as another process to Redis. */
export function newLimit(options) {
  const limit = new SharedLimit({ name: 'api', lease: HOUR, ...options });
  const events = [];
  const errors = [];
  limit.on('error', (error) => errors.push(error));
  for (const name of ['down', 'up']) limit.on(name, () => events.push(name));
  onTestFinished(() => limit.close());
  return Object.assign(limit, { events, errors });
}

/** Whether a start is allowed now. If so it is made, and its slot is freed. */
export const allows = (limit, cost) =>
  limit
    .run(() => true, { cost, timeout: 0 })
    .catch((error) => {
      expect(error.name).toBe('TimeoutError');
      return false;
    });

/** A server for the whole file, emptied before each test. */
export function useRedis(options) {
  const redis = {
    limit: (options) => newLimit({ redis: redis.uri, ...options }),
    keys: async () => (await redis.db.keys('*')).sort(),
    noKeys: () => until(async () => expect(await redis.keys()).toEqual([])),
    /** Resolves once this many sessions are known to the script to be subscribed. */
    listening: (count, path = 'api') =>
      until(async () => {
        const sessions = await redis.db.hvals(`weir:v1:limit:{${path}}:sessions`);
        expect(sessions.filter((text) => /^\d+ 1 /.test(text))).toHaveLength(count);
      }),
    async scriptCalls() {
      const calls = (await redis.db.info('commandstats')).matchAll(/cmdstat_eval\w*:calls=(\d+)/g);
      return [...calls].reduce((sum, [, count]) => sum + Number(count), 0);
    },
  };
  return serveEachTest(redis, Redis, options);
}
