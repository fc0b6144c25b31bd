/** The keys, the request, the clock, and a way to read a long sorted set. Times are microseconds. */
export const PRELUDE = `
local STATE, LEASES, SESSIONS, LINE, HELD, SPENT = unpack(KEYS)
local request = cjson.decode(ARGV[1])

-- Lua's own conversion keeps only 14 digits, and a time has 16.
local function text(number) return string.format('%.17g', number) end

local state = {}
local fields = redis.call('HGETALL', STATE)
for i = 1, #fields, 2 do state[fields[i]] = fields[i + 1] end

-- The clock never runs back. If the server's does, as after a failover, skew keeps it going.
local time = redis.call('TIME')
local clock, skew = tonumber(state.clock) or 0, tonumber(state.skew) or 0
local now = time[1] * 1000000 + time[2] + skew
if clock - now > 100000 then skew = skew + clock - now end
now = math.max(now, clock)

-- Short of memory, Redis may evict one key and keep the rest, which could then wait for it for ever.
local function countKeys() return redis.call('EXISTS', unpack(KEYS, 2)) end
if countKeys() ~= (tonumber(state.keys) or 0) then
  redis.call('DEL', unpack(KEYS))
  state = { pausedUntil = state.pausedUntil }
end

-- A time that nothing else has, so that it can also be a place in line or a fence.
local function stamp()
  now = now + 1
  return now
end

-- Iterates over the members with a score above 'after', and their scores, reading few at a time.
local function membersAfter(key, after)
  local page, at, size = {}, 1, 0
  return function()
    if at > #page then
      if #page < size * 2 then return end
      size = math.min(size * 4 + 12, 1000)
      page = redis.call('ZRANGEBYSCORE', key, '(' .. text(after), '+inf', 'WITHSCORES', 'LIMIT', 0, size)
      at = 1
      if #page == 0 then return end
    end
    after = tonumber(page[at + 1])
    at = at + 2
    return page[at - 2], after
  end
end

-- One command for many members costs far less than one for each, but unpack takes only so many.
local function callWithAll(command, key, items)
  local count = 0
  for from = 1, #items, 2000 do
    count = count + redis.call(command, key, unpack(items, from, math.min(from + 1999, #items)))
  end
  return count
end

local function append(list, first, second)
  list[#list + 1] = first
  list[#list + 1] = second
end

-- Gives the session, the request's id, and its costs as JSON.
local function parseEntry(entry) return string.match(entry, '^(%S+) (%d+) (.*)$') end
`;
