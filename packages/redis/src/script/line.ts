/** The sessions, and the line of their requests, which any session's call serves for all. */
export const LINE = `
local pausedUntil = tonumber(state.pausedUntil) or 0
local sessions = {}

local function sessionOf(id)
  if sessions[id] == nil then
    local value = redis.call('HGET', SESSIONS, id)
    sessions[id] = false
    if value then
      local batch, listening, settings = string.match(value, '^(%d+) (%d) (.*)$')
      sessions[id] = cjson.decode(settings)
      sessions[id].batch, sessions[id].wasListening = tonumber(batch), listening == '1'
    end
  end
  return sessions[id]
end

local function forget(id)
  redis.call('ZREM', LEASES, id)
  redis.call('HDEL', SESSIONS, id)
  sessions[id] = false
end

-- Frees the sessions' slots and places. Only a failure leads here, so it may read every entry.
local function evict(ids)
  if #ids == 0 then return end
  for _, id in ipairs(ids) do forget(id) end
  for _, key in ipairs({ LINE, HELD }) do
    for entry in membersAfter(key, 0) do
      if sessions[parseEntry(entry)] == false then redis.call('ZREM', key, entry) end
    end
  end
end

local function isListening(session)
  if session.listening == nil then
    local reply = redis.pcall('PUBSUB', 'NUMSUB', session.inbox)
    session.listening = (reply[2] or 0) > 0
  end
  return session.listening
end

-- A subscription that has vanished most likely means a dead process. Slots given to it would lie
-- unused until its lease ran out, so it is passed over, and keeps its places in case it is back.
local function canServe(session)
  return session and (not session.wasListening or isListening(session))
end

-- Grants requests in order until one must wait. Gives the news for each session, which is a delay
-- after which to call again, or -1, and then the id and the fence of each grant.
local function serve()
  local news, served, grants = {}, {}, {}
  local running = redis.call('ZCARD', HELD)
  for entry in membersAfter(LINE, 0) do
    local id, number, json = parseEntry(entry)
    local session = sessionOf(id)
    if canServe(session) then
      if running >= (session.concurrency or math.huge) then break end
      local costs, due = cjson.decode(json), pausedUntil
      for _, rate in ipairs(session.rates) do due = math.max(due, fitsAt(rate, costs)) end
      news[id] = news[id] or { -1 }
      if due > now then
        news[id][1] = math.ceil(math.min(due - now, TEN_YEARS) / 1000)
        break
      end
      local fence = stamp()
      append(served, entry)
      append(grants, text(fence), entry)
      running = running + 1
      spend(costs, fence)
      keepMeters(session.rates, now)
      append(news[id], number, grants[#grants - 1])
    end
  end
  callWithAll('ZREM', LINE, served)
  callWithAll('ZADD', HELD, grants)
  return news, running
end
`;
