import type { Script } from '@weir/redis-core';

export const ENQUEUE: Script = {
  name: 'weirEnqueue',
  lua: `
local namespace, queue, payload = ARGV[1], ARGV[2], ARGV[3]
-- The job last, so that a call that Redis refuses has not added it.
redis.call('SADD', namespace .. 'queues', queue)
redis.call('RPUSH', namespace .. 'queue:' .. queue, payload)`,
};
