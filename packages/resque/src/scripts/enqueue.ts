import type { Script } from '@weir/redis-core';

export const ENQUEUE: Script = {
  name: 'weirEnqueue',
  lua: `
local namespace, queue, payload = ARGV[1], ARGV[2], ARGV[3]
redis.call('RPUSH', namespace .. 'queue:' .. queue, payload)
redis.call('SADD', namespace .. 'queues', queue)`,
};
