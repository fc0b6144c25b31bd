import type { Script } from '@weir/redis-core';
import { PRELUDE } from './prelude.js';

const UNREGISTER_WORKER = `
-- Gives a worker's jobs back, and removes every trace of it.
local function unregister(name, died)
  local held, ids, requeued, failed = weir .. 'held:' .. name, weir .. 'ids:' .. name, 0, 0
  for _, ticket in latestFirst(call('HKEYS', held)) do
    local job = readJob(held, ticket)
    if died then job.crashes = job.crashes + 1 end
    if died and me.maxCrashes and job.crashes >= me.maxCrashes then
      local message = 'The worker died while it held this job. Times so far: ' .. job.crashes
      fail(job, '{"exception":"Resque::DirtyExit","error":"' .. message .. '","backtrace":[]}')
      failed = failed + 1
    else
      putBack(job)
      requeued = requeued + 1
    end
    call('HDEL', held, ticket)
  end
  for _, id in ipairs(call('SMEMBERS', ids)) do
    call('SREM', ns .. 'workers', id)
    call('HDEL', ns .. 'workers:heartbeat', id)
    call('DEL', ns .. 'worker:' .. id, ns .. 'worker:' .. id .. ':started',
      ns .. 'stat:processed:' .. id, ns .. 'stat:failed:' .. id)
  end
  call('DEL', ids)
  call('ZREM', leases, name)
  return requeued, failed
end
`;

/** Registers the worker or renews its lease, then clears up. Gives [evicted, recovered]. */
export const HEARTBEAT: Script = {
  name: 'weirHeartbeat',
  lua: `${PRELUDE}${UNREGISTER_WORKER}
-- The notice stays until the worker says it has seen it, because this reply may be lost.
local notice = weir .. 'evicted:' .. me.name
local evicted = call('DEL', notice)
if request.sawEviction and call('ZSCORE', leases, me.name) then evicted = 0 end
if evicted == 1 then call('SET', notice, 1, 'EX', WEEK) end
local time = call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
call('ZADD', leases, me.deadAfter and now + me.deadAfter or '+inf', me.name)
for slot = 0, request.slots - 1 do
  local id = idOf(slot)
  call('SADD', weir .. 'ids:' .. me.name, id)
  call('SADD', ns .. 'workers', id)
  call('HSET', ns .. 'workers:heartbeat', id, request.serverTime)
  call('SETNX', ns .. 'worker:' .. id .. ':started', request.startedAt)
end

-- A job that the worker does not know of was taken by a call whose reply was lost.
local known = {}
for _, ticket in ipairs(request.tickets) do known[ticket] = true end
for _, ticket in latestFirst(call('HKEYS', myJobs)) do
  if not known[tonumber(ticket)] then
    putBack(readJob(myJobs, ticket))
    call('HDEL', myJobs, ticket)
  end
end

local recovered = {}
if request.recover then
  for _, name in ipairs(call('ZRANGEBYSCORE', leases, '-inf', now, 'LIMIT', 0, 100)) do
    local requeued, failed = unregister(name, true)
    call('SET', weir .. 'evicted:' .. name, 1, 'EX', WEEK)
    recovered[#recovered + 1] = { name, requeued, failed }
  end
end
return { evicted, recovered }`,
};

export const UNREGISTER: Script = {
  name: 'weirUnregister',
  lua: `${PRELUDE}${UNREGISTER_WORKER}
unregister(me.name, false)
call('DEL', weir .. 'evicted:' .. me.name)`,
};
