// Every change to Redis is one of these scripts, so none is ever seen half done. The records under
// `weir:v1:` are described in the README, and every later release must go on reading them.
//
// A payload is only ever spliced in as text: cjson would round its integers and turn [] into {}.
// A full Redis lets a script write only if its first write frees memory, so a worker's scripts
// delete before they add. Otherwise the workers could not drain the queues that filled it.
import type { Script } from './connection.js';

export const ENQUEUE: Script = {
  name: 'weirEnqueue',
  lua: `
local namespace, queue, payload = ARGV[1], ARGV[2], ARGV[3]
redis.call('RPUSH', namespace .. 'queue:' .. queue, payload)
redis.call('SADD', namespace .. 'queues', queue)`,
};

/** ARGV[1] says who the worker is, and ARGV[2] what it asks. */
const SHARED = String.raw`
local me, request = cjson.decode(ARGV[1]), cjson.decode(ARGV[2])
local call, ns = redis.call, me.namespace
local weir = ns .. 'weir:v1:'
local leases, crashCounts, myJobs = weir .. 'leases', weir .. 'crashes', weir .. 'held:' .. me.name
local WEEK = 7 * 24 * 3600
local UNREADABLE = '{"class":"Weir::UnreadablePayload","args":[]}'

local function idOf(slot)
  return me.name .. '-' .. slot .. ':' .. me.queueList
end

-- Whether Ruby could still parse a record with this payload in it.
local function isObject(payload)
  return #payload <= me.maxPayloadSize and payload:find('^%s*{') and (pcall(cjson.decode, payload))
end

local function readJob(held, ticket)
  local record = call('HGET', held, ticket)
  if not record then return nil end
  local split = record:find('\n', 1, true)
  local job = cjson.decode(record:sub(1, split - 1))
  job.payload = record:sub(split + 1)
  return job
end

local function latestFirst(tickets)
  table.sort(tickets, function(a, b) return tonumber(a) > tonumber(b) end)
  return ipairs(tickets)
end

local function digest(queue, payload)
  return redis.sha1hex(queue .. '\n' .. payload)
end

local function putBack(job)
  call('DEL', ns .. 'worker:' .. job.worker)
  call('LPUSH', ns .. 'queue:' .. job.queue, job.payload)
  call('SADD', ns .. 'queues', job.queue)
  if job.crashes == 0 then return end
  -- Equal jobs share a field, so it holds one count for each of them.
  local field = digest(job.queue, job.payload)
  local others = call('HGET', crashCounts, field)
  call('HSET', crashCounts, field, job.crashes .. (others and ' ' .. others or ''))
  -- Nobody removes the count of a job that another implementation takes.
  call('EXPIRE', crashCounts, WEEK)
end

local function count(stat, id)
  call('INCR', ns .. 'stat:' .. stat)
  call('INCR', ns .. 'stat:' .. stat .. ':' .. id)
end

-- The failure is the JSON text of an object with exception, error and backtrace.
local function fail(job, failure, readable)
  local payload = readable and job.payload or UNREADABLE .. ',"raw_payload":' .. cjson.encode(job.payload)
  call('DEL', ns .. 'worker:' .. job.worker)
  call('RPUSH', ns .. 'failed', '{"failed_at":"' .. request.failedAt .. '","payload":' .. payload
    .. ',' .. failure:sub(2, -2) .. ',"worker":' .. cjson.encode(job.worker)
    .. ',"queue":' .. cjson.encode(job.queue) .. '}')
  count('failed', job.worker)
  count('processed', job.worker)
end

-- Gives a worker's jobs back, and removes every trace of it.
local function unregister(name, died)
  local held, ids, requeued, failed = weir .. 'held:' .. name, weir .. 'ids:' .. name, 0, 0
  for _, ticket in latestFirst(call('HKEYS', held)) do
    local job = readJob(held, ticket)
    if died then job.crashes = job.crashes + 1 end
    if died and me.maxCrashes and job.crashes >= me.maxCrashes then
      local message = 'The worker died while it held this job. Times so far: ' .. job.crashes
      fail(job, '{"exception":"Resque::DirtyExit","error":"' .. message .. '","backtrace":[]}', isObject(job.payload))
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
  lua: `${SHARED}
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
  lua: `${SHARED}
unregister(me.name, false)
call('DEL', weir .. 'evicted:' .. me.name)`,
};

/** Each report counts only if its ticket is still held, so sending it twice is harmless. */
const REPORT = `
local succeeded = 0
for _, report in ipairs(request.reports) do
  local ticket, slot, outcome = report[1], report[2], report[3]
  if outcome == 'done' then
    if call('HDEL', myJobs, ticket) == 1 then
      local id = idOf(slot)
      call('DEL', ns .. 'worker:' .. id)
      call('INCR', ns .. 'stat:processed:' .. id)
      succeeded = succeeded + 1
    end
  else
    local job = readJob(myJobs, ticket)
    if job then
      if outcome == 'requeue' then putBack(job) else fail(job, report[4], outcome == 'failed') end
      call('HDEL', myJobs, ticket)
    end
  end
end
if succeeded > 0 then call('INCRBY', ns .. 'stat:processed', succeeded) end
`;

const CHOOSE_QUEUE = `
local queues, named = {}, {}
local function addQueue(name, weight)
  queues[#queues + 1] = { name = name, key = ns .. 'queue:' .. name, weight = weight, passed = 0 }
end
for _, queue in ipairs(me.queues) do named[queue.name] = true end
for _, queue in ipairs(me.queues) do
  if queue.name == '*' then
    local all = call('SMEMBERS', ns .. 'queues')
    table.sort(all)
    for _, name in ipairs(all) do
      if not named[name] then addQueue(name, queue.weight) end
    end
  else
    addQueue(queue.name, queue.weight)
  end
end

if me.weighted then math.randomseed(request.seed) end
local function chooseQueue()
  if not me.weighted then return 1 end
  local total = 0
  for _, queue in ipairs(queues) do total = total + queue.weight end
  local point = math.random() * total
  for index, queue in ipairs(queues) do
    point = point - queue.weight
    if point < 0 then return index end
  end
  return #queues
end
`;

const TAKE = String.raw`
local anyCrashed, mayTakeLastTry = call('HLEN', crashCounts) > 0, request.mayTakeLastTry
local MAX_PASSED = 100

-- Jobs that crash together come back together. A worker holds one job on its last try at a time,
-- and passes over the rest, so that the one to blame does not take them along to the failed list.
local function pop(queue)
  if not anyCrashed then return call('LPOP', queue.key), 0, false end
  while queue.passed < MAX_PASSED do
    local payload = call('LINDEX', queue.key, queue.passed)
    if not payload then return nil end
    local field = digest(queue.name, payload)
    local first, others = (call('HGET', crashCounts, field) or '0'):match('^(%d+) ?(.*)$')
    local crashes = tonumber(first)
    local lastTry = crashes > 0 and me.maxCrashes and crashes + 1 >= me.maxCrashes
    if mayTakeLastTry or not lastTry then
      call('LREM', queue.key, 1, payload)
      if others == '' then call('HDEL', crashCounts, field) else call('HSET', crashCounts, field, others) end
      if lastTry then mayTakeLastTry = false end
      return payload, crashes, lastTry
    end
    queue.passed = queue.passed + 1
  end
end

local taken = {}
while #taken < #request.slots and #queues > 0 do
  local index = chooseQueue()
  local queue = queues[index]
  local payload, crashes, lastTry = pop(queue)
  if payload then
    local id, opening = idOf(request.slots[#taken + 1]), '{"queue":' .. cjson.encode(queue.name)
    call('HSET', myJobs, request.firstTicket + #taken,
      opening .. ',"worker":' .. cjson.encode(id) .. ',"crashes":' .. crashes .. '}\n' .. payload)
    call('SET', ns .. 'worker:' .. id, opening .. ',"run_at":"' .. request.runAt .. '","payload":'
      .. (isObject(payload) and payload or UNREADABLE) .. '}')
    taken[#taken + 1] = { queue.name, #payload <= me.maxPayloadSize and payload or #payload, lastTry and 1 or 0 }
  else
    table.remove(queues, index)
  end
end
return taken`;

/** What `EXCHANGE` gives in place of a list of jobs. */
export const PAUSED = 1;
export const NOT_REGISTERED = 2;

/** Records how jobs ended, then takes a job for each free slot. */
export const EXCHANGE: Script = {
  name: 'weirExchange',
  lua: `${SHARED}${REPORT}
if #request.slots == 0 then return {} end
-- Nobody would look for the jobs of a worker that has no lease.
if not call('ZSCORE', leases, me.name) then return ${NOT_REGISTERED} end
if (call('GET', ns .. 'pause-all-workers') or ''):lower():find('^%s*true%s*$') then return ${PAUSED} end
${CHOOSE_QUEUE}${TAKE}`,
};
