/**
 * The rates. A meter counts one named rate in one way: as a rolling window or as a token bucket.
 * Processes that disagree on a rate have a meter each, and every start is counted by all of them.
 *
 * `mark` is the time up to which a window has let go of starts, or a bucket has refilled.
 */
export const METERS = `
local ROUNDING = 0.000001
local TEN_YEARS = 315360000000000
local meters = {}

local function newMeter(id)
  local name, interval, refill = string.match(id, '^rate:(.-):(.-):(.*)$')
  return { name = name, interval = interval * 1000, refill = tonumber(refill), used = 0, fullAt = now, expires = 0 }
end

local function costsIn(record) return cjson.decode(string.match(record, ' (.*)')) end

local function catchUp(meter)
  if meter.refill then
    meter.used = meter.used - (now - meter.mark) * meter.refill / meter.interval
    meter.mark = now
    if meter.used <= ROUNDING then meter.used, meter.fullAt = 0, now end
    return
  end
  local mark = math.floor(now - meter.interval)
  if meter.used > 0 then
    for record, at in membersAfter(SPENT, meter.mark) do
      if at > mark then break end
      meter.used = meter.used - (costsIn(record)[meter.name] or 0)
    end
  end
  meter.mark = mark
end

for id, value in pairs(state) do
  if string.sub(id, 1, 5) == 'rate:' then
    local meter = newMeter(id)
    local used, mark, fullAt, expires = string.match(value, '(%S+) (%S+) (%S+) (%S+)')
    meter.used, meter.mark = tonumber(used), tonumber(mark)
    meter.fullAt, meter.expires = tonumber(fullAt), tonumber(expires)
    if meter.expires > now then
      catchUp(meter)
      meters[id] = meter
    else
      redis.call('HDEL', STATE, id)
    end
  end
end

-- A new meter starts from what is known to be spent, so changing a rate forgives nothing.
local function meterFor(rate)
  if meters[rate.meter] then return meters[rate.meter] end
  local meter = newMeter(rate.meter)
  if meter.refill then
    meter.mark = now
    for _, other in pairs(meters) do
      if other.name == meter.name then
        meter.used = math.max(meter.used, math.min(other.used, rate.capacity))
      end
    end
  else
    meter.mark = math.floor(now - meter.interval)
    for record in membersAfter(SPENT, meter.mark) do
      meter.used = meter.used + (costsIn(record)[meter.name] or 0)
    end
  end
  meters[rate.meter] = meter
  return meter
end

-- The earliest time at which this rate has room for the costs.
local function fitsAt(rate, costs)
  local meter = meterFor(rate)
  local cost = costs[meter.name] or 0
  local excess = meter.used + cost - rate.capacity
  if cost == 0 or excess <= ROUNDING then return now end
  if meter.refill then return now + math.ceil(excess * meter.interval / meter.refill) end
  for record, at in membersAfter(SPENT, meter.mark) do
    excess = excess - (costsIn(record)[meter.name] or 0)
    if excess <= 0 then return at + meter.interval end
  end
  return now + meter.interval
end

local function record(at, costs) redis.call('ZADD', SPENT, at, text(at) .. ' ' .. cjson.encode(costs)) end

local function spend(costs, at)
  local inWindow = false
  for _, meter in pairs(meters) do
    local cost = costs[meter.name] or 0
    meter.used = meter.used + cost
    inWindow = inWindow or (cost > 0 and not meter.refill)
  end
  if inWindow then record(at, costs) end
end

-- Takes amounts off the start that was granted at 'at', for each meter that still counts it.
local function refund(amounts, at)
  local found = redis.call('ZRANGEBYSCORE', SPENT, at, at)[1]
  for _, meter in pairs(meters) do
    local counts = meter.refill and meter.fullAt < at or not meter.refill and found and meter.mark < at
    if counts then meter.used = math.max(0, meter.used - (amounts[meter.name] or 0)) end
  end
  if not found then return end
  local costs, left = costsIn(found), 0
  for name, cost in pairs(costs) do
    costs[name] = cost - (amounts[name] or 0)
    left = left + costs[name]
  end
  redis.call('ZREM', SPENT, found)
  if left > 0 then record(at, costs) end
end

-- A time by which the meter will count nothing, if no more is spent.
local function clearBy(meter)
  if meter.used == 0 then return now end
  return now + math.min(TEN_YEARS, meter.interval * (meter.refill and meter.used / meter.refill or 1))
end

-- A meter lasts while a session that uses it does, and until what that session spent is clear.
local function keepMeters(rates, atLeastUntil)
  for _, rate in ipairs(rates) do
    local meter = meterFor(rate)
    meter.expires = math.max(meter.expires, atLeastUntil, clearBy(meter))
  end
end

-- Gives a time by which all the meters will be clear.
local function saveMeters()
  local clear, oldestMark = now, now
  for id, meter in pairs(meters) do
    local value = string.format('%.17g %.17g %.17g %.17g', meter.used, meter.mark, meter.fullAt, meter.expires)
    redis.call('HSET', STATE, id, value)
    clear = math.max(clear, math.min(clearBy(meter), meter.expires))
    if not meter.refill then oldestMark = math.min(oldestMark, meter.mark) end
  end
  if next(meters) then redis.call('ZREMRANGEBYSCORE', SPENT, '-inf', oldestMark) end
  return clear
end
`;
