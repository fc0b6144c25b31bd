// Every change to Redis is a script in this folder, so none is ever seen half done. The records under
// `weir:v1:` are described in the README, and every later release must go on reading them.
//
// A payload is only ever spliced in as text: cjson would round its integers and turn [] into {}.
// A full Redis lets a script write only if its first write frees memory, so a worker's scripts
// delete before they add. Otherwise the workers could not drain the queues that filled it.
import { READABLE } from './readable.js';

/** What each of a worker's scripts starts with. ARGV[1] says who the worker is, and ARGV[2] what it asks. */
export const PRELUDE = String.raw`
local me, request = cjson.decode(ARGV[1]), cjson.decode(ARGV[2])
local call, ns = redis.call, me.namespace
local weir = ns .. 'weir:v1:'
local leases, crashCounts, myJobs = weir .. 'leases', weir .. 'crashes', weir .. 'held:' .. me.name
local WEEK = 7 * 24 * 3600
local UNREADABLE = '{"class":"Weir::UnreadablePayload","args":[]}'

local function idOf(slot)
  return me.name .. '-' .. slot .. ':' .. me.queueList
end

${READABLE}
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
local function fail(job, failure, malformed)
  local readable = not malformed and isReadable(job.payload)
  local payload = readable and job.payload or UNREADABLE .. ',' .. rawFields(job.payload)
  call('DEL', ns .. 'worker:' .. job.worker)
  call('RPUSH', ns .. 'failed', '{"failed_at":"' .. request.failedAt .. '","payload":' .. payload
    .. ',' .. failure:sub(2, -2) .. ',"worker":' .. cjson.encode(job.worker)
    .. ',"queue":' .. cjson.encode(job.queue) .. '}')
  count('failed', job.worker)
  count('processed', job.worker)
end
`;
