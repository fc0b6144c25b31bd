import type { Script } from '@weir/redis-core';
import { PRELUDE } from './prelude.js';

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
      if outcome == 'requeue' then putBack(job) else fail(job, report[4], outcome == 'unreadable') end
      call('HDEL', myJobs, ticket)
    end
  end
end
if succeeded > 0 then call('INCRBY', ns .. 'stat:processed', succeeded) end
`;

/** The worker matches its globs itself, so it is sent the names whenever they have changed. */
const CHECK_LISTING = `
if request.listingDigest then
  local names = call('SMEMBERS', ns .. 'queues')
  table.sort(names)
  local listingDigest = redis.sha1hex(cjson.encode(names))
  if listingDigest ~= request.listingDigest then return { 'listing', listingDigest, names } end
end
`;

const CHOOSE_QUEUE = `
local queues = {}
for index, queue in ipairs(request.queues) do
  queues[index] = { name = queue.name, key = ns .. 'queue:' .. queue.name, weight = queue.weight, passed = 0 }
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
      .. (looksReadable(payload) and payload or UNREADABLE) .. '}')
    taken[#taken + 1] = { queue.name, #payload <= me.maxPayloadSize and payload or #payload, lastTry and 1 or 0 }
  else
    table.remove(queues, index)
  end
end
return { 'jobs', taken }`;

/** Records how jobs ended, then takes a job for each free slot. Its reply starts with its kind. */
export const EXCHANGE: Script = {
  name: 'weirExchange',
  lua: `${PRELUDE}${REPORT}
if #request.slots == 0 then return { 'jobs', {} } end
-- Nobody would look for the jobs of a worker that has no lease.
if not call('ZSCORE', leases, me.name) then return { 'unregistered' } end
if (call('GET', ns .. 'pause-all-workers') or ''):lower():find('^%s*true%s*$') then return { 'paused' } end
${CHECK_LISTING}${CHOOSE_QUEUE}${TAKE}`,
};
