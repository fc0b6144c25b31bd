import { afterAll, beforeAll, beforeEach } from 'vitest';
import { hasRedis, startRedis } from './redis.js';

/**
 * Runs a server for the whole file, emptied before each test. Its details, and a client as `db`, are
 * added to `redis`. `Redis` is the package's own ioredis; `options` may be an async function.
 */
export function serveEachTest(redis, Redis, options) {
  if (!hasRedis) return redis;
  beforeAll(async () => {
    const given = typeof options === 'function' ? options() : options;
    Object.assign(redis, await startRedis(await given));
    redis.db = new Redis(redis.uri, { retryStrategy: () => 10, maxRetriesPerRequest: null });
    redis.db.on('error', () => {});
  });
  beforeEach(() => redis.db.flushall());
  afterAll(() => {
    redis.db?.disconnect();
    return redis.stop?.();
  });
  return redis;
}
