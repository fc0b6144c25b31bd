import { MAX_DEPTH } from '../format/payload.js';

/**
 * One record that Ruby cannot parse and write again stops its tools for the whole `failed` list, and
 * its workers as they start. So a payload is checked before it is spliced into one.
 */
export const READABLE = String.raw`
local MULTIBYTE_CHARACTERS = {
  '[\194-\223][\128-\191]',
  '\224[\160-\191][\128-\191]',
  '[\225-\236\238\239][\128-\191][\128-\191]',
  '\237[\128-\159][\128-\191]',
  '\240[\144-\191][\128-\191][\128-\191]',
  '[\241-\243][\128-\191][\128-\191][\128-\191]',
  '\244[\128-\143][\128-\191][\128-\191]',
}

local function isUtf8(text)
  for _, character in ipairs(MULTIBYTE_CHARACTERS) do
    if text:find('^[^\128-\255]*$') then return true end
    text = text:gsub(character, '.')
  end
  return text:find('^[^\128-\255]*$') ~= nil
end

local function isWithinLimits(value, depth)
  if type(value) == 'number' then return math.abs(value) < math.huge end
  if type(value) ~= 'table' then return true end
  if depth > ${MAX_DEPTH} then return false end
  for _, item in pairs(value) do
    if not isWithinLimits(item, depth + 1) then return false end
  end
  return true
end

-- Cheap enough for every job. All that it misses is malformed, so is not held for long.
local function looksReadable(payload)
  if #payload > me.maxPayloadSize or not payload:find('^%s*{') then return false end
  local parsed, value = pcall(cjson.decode, payload)
  return parsed and isWithinLimits(value, 1)
end

-- cjson also takes 0x1F, 01, +1 and 1. for numbers.
local function isJsonWord(word)
  if word == 'true' or word == 'false' or word == 'null' then return true end
  local rest = word:match('^%-?[1-9]%d*(.*)') or word:match('^%-?0(.*)')
  if not rest then return false end
  rest = rest:match('^%.%d+(.*)') or rest
  return rest == '' or rest:find('^[eE][+-]?%d+$')
end

local function isReadable(payload)
  if not (looksReadable(payload) and isUtf8(payload)) then return false end
  local unescaped = payload:gsub('\\.', '')
  -- A string with a bare control character in it is not taken out, and so leaves a quote behind.
  local structure = unescaped:gsub('"[^"%z\1-\31]*"', '')
  if structure:find('"', 1, true) then return false end
  for word in structure:gmatch('[^][{}:, \t\r\n]+') do
    if not isJsonWord(word) then return false end
  end
  return true
end

-- The fields that keep an unreadable payload. Read as ISO-8859-1, any bytes are text.
local function rawFields(payload)
  if isUtf8(payload) then return '"raw_payload":' .. cjson.encode(payload) end
  local escapes = {}
  for byte = 128, 255 do escapes[string.char(byte)] = string.format('\\u%04x', byte) end
  local text = cjson.encode(payload):gsub('[\128-\255]', escapes)
  return '"raw_payload":' .. text .. ',"raw_payload_encoding":"ISO-8859-1"'
end
`;
