import { createHash } from 'node:crypto';
import type { Script } from '@weir/redis-core';
import { LINE } from './line.js';
import { METERS } from './meters.js';
import { PRELUDE } from './prelude.js';

/** `cancel` also refunds a request that was granted meanwhile. Amounts are JSON. */
export type Step =
  | readonly ['want' | 'cancel' | 'release', entry: string]
  | readonly ['owe', amounts: string]
  | readonly ['refund', amounts: string, fence: number];

/** What a session has to say. Sending it twice is harmless, because its number is applied once. */
export interface Batch {
  session: string;
  /** From 1, which opens the session. */
  number: number;
  steps: Step[];
  /** The session has nothing left, and ends. */
  last: boolean;
  /** A session that this process has given up, whose slots and places are to be freed. */
  replaces: string | undefined;
  /** The reply lists this session's grants after this time. */
  since: number;
}

export interface Reply {
  /** Redis's clock. */
  time: number;
  running: number;
  waiting: number;
  /** Milliseconds after which a waiter may be served without any call, or -1. */
  callIn: number;
  /** Ids and fences, alternating. */
  grants: number[];
}

/** Gives `undefined` if Redis no longer has the session. */
export function decodeReply(raw: unknown): Reply | undefined {
  const [time, running = 0, waiting = 0, callIn = -1, ...grants] = (raw as unknown[]).map(Number);
  return time === undefined ? undefined : { time, running, waiting, callIn, grants };
}

const EXCHANGE = `
local me, settings, lease, pause = request.session, ARGV[2], ARGV[3] * 1000, ARGV[4] * 1000

local started = now
local ended = redis.call('ZRANGEBYSCORE', LEASES, '-inf', now)
if request.replaces and sessionOf(request.replaces) then table.insert(ended, request.replaces) end
evict(ended)

-- A gap in the numbers means that the lease ran out or that Redis lost data. Neither is undone.
local applied = sessionOf(me) and sessions[me].batch or 0
local lost = request.number > applied + 1

local wanted, released = {}, {}
local apply = {
  want = function(entry) append(wanted, stamp(), entry) end,
  release = function(entry) append(released, entry) end,
  cancel = function(entry)
    local fence = redis.call('ZREM', LINE, entry) == 0 and redis.call('ZSCORE', HELD, entry)
    if not fence then return end
    redis.call('ZREM', HELD, entry)
    refund(cjson.decode((select(3, parseEntry(entry)))), tonumber(fence))
  end,
  owe = function(amounts) spend(cjson.decode(amounts), stamp()) end,
  refund = function(amounts, fence) refund(cjson.decode(amounts), fence) end,
}

if not lost then
  local session = cjson.decode(settings)
  sessions[me] = session
  keepMeters(session.rates, now)
  if request.number > applied then
    for _, step in ipairs(request.steps) do apply[step[1]](step[2], step[3]) end
    callWithAll('ZADD', LINE, wanted)
    -- After a failover, the new primary may not have seen a grant.
    if callWithAll('ZREM', HELD, released) < #released then callWithAll('ZREM', LINE, released) end
  end
  keepMeters(session.rates, now + lease)
  if request.last then
    forget(me)
  else
    local listening = isListening(session) and 1 or 0
    redis.call('HSET', SESSIONS, me, math.max(applied, request.number) .. ' ' .. listening .. ' ' .. settings)
    redis.call('ZADD', LEASES, now + lease, me)
  end
elseif sessions[me] then
  evict({ me })
end
if pause > 0 then pausedUntil = math.max(pausedUntil, math.ceil(now + pause)) end

local news, running = serve()
for id, items in pairs(news) do
  -- If this is refused or goes astray, the session learns the same from its next call.
  if id ~= me then redis.pcall('PUBLISH', sessions[id].inbox, id .. ' ' .. table.concat(items, ' ')) end
end

local callIn = news[me] and news[me][1] or -1
local reply = { now, running, redis.call('ZCARD', LINE), callIn }
if not lost and not request.last then
  -- The first lease to run out may free a slot, and its process will not say so.
  local first = redis.call('ZRANGE', LEASES, 0, 0, 'WITHSCORES')
  local expiresIn = math.ceil((first[2] - now) / 1000)
  if first[1] ~= me and (callIn < 0 or expiresIn < callIn) then reply[4] = expiresIn end
  for entry, fence in membersAfter(HELD, applied == 0 and started or request.since) do
    local id, number = parseEntry(entry)
    if id == me then append(reply, tonumber(number), fence) end
  end
end

local lastLease = tonumber(redis.call('ZRANGE', LEASES, -1, -1, 'WITHSCORES')[2]) or 0
local neededUntil = math.max(saveMeters(), pausedUntil, lastLease)
if neededUntil > now then
  redis.call('HSET', STATE, 'clock', now, 'skew', skew, 'pausedUntil', pausedUntil, 'keys', countKeys())
  local expiresAt = math.ceil((neededUntil - skew) / 1000)
  for _, key in ipairs(KEYS) do redis.call('PEXPIREAT', key, expiresAt) end
else
  redis.call('DEL', unpack(KEYS))
end
return lost and {} or reply
`;

const lua = PRELUDE + METERS + LINE + EXCHANGE;

/**
 * The only script. It applies a batch, renews the session's lease, and grants what can be granted.
 * Its arguments are the keys, the batch, the settings, the lease, and a pause in milliseconds.
 */
export const exchange: Script = {
  // Two versions of this package may define their scripts on one client.
  name: `weirLimit${createHash('sha256').update(lua).digest('hex').slice(0, 8)}`,
  lua,
  keys: 6,
};
