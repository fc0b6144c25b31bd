import { expect, onTestFinished, test } from 'vitest';
import { hasRedis, installHint, startRedis } from './support/redis.js';

// Said here and not in the helper, which each test file loads afresh.
if (!hasRedis) process.stderr.write(`Skipping the Redis tests: ${installHint}\n`);

test.skipIf(!hasRedis)('the test server really dies, and comes back with its data', async () => {
  const redis = await startRedis({ appendOnly: true, password: 'p@ss' });
  onTestFinished(() => redis.stop());
  await redis.cli('set', 'kept', 1);
  await redis.kill();
  await expect(redis.cli('ping')).rejects.toThrow('Connection refused');
  await redis.restart();
  expect(await redis.cli('get', 'kept')).toBe('1');
});
