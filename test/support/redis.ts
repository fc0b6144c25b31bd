// Real Redis for tests. Put them under `describe.skipIf(!hasRedis)`, and `stop` what you start.
import { redisMissing } from '../../apps/bench/src/loads/redis.js';

export { freePort, startRedis } from '../../apps/bench/src/loads/redis.js';

/** How to install redis-server, where it is missing. test/redis.test.ts prints it. */
export const installHint = redisMissing();
export const hasRedis = installHint === undefined;

if (!hasRedis && process.env.WEIR_REQUIRE_REDIS === '1') {
  throw new Error(`WEIR_REQUIRE_REDIS is set, but ${installHint}`);
}
