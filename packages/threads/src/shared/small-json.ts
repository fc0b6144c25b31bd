import { types } from 'node:util';

export const MAX_JSON_LENGTH = 512;
const MAX_OBJECTS = 16;

/**
 * The value as JSON, if that is short and parses to just what a structured clone would give.
 * Such a value can cross through shared memory, which costs far less than a message.
 */
export function toSmallJson(value: unknown): string | undefined {
  if (measure(value, []) > MAX_JSON_LENGTH) return undefined;
  const text = JSON.stringify(value);
  return text.length <= MAX_JSON_LENGTH ? text : undefined;
}

/** A lower bound on the length of the JSON, or `Infinity` if JSON would change the value. */
function measure(value: unknown, seen: object[]): number {
  switch (typeof value) {
    case 'string':
      return value.length + 2;
    case 'number':
      return Number.isFinite(value) && !Object.is(value, -0) ? 1 : Infinity;
    case 'boolean':
      return 4;
    case 'object':
      return value === null ? 4 : measureObject(value, seen);
    default:
      return Infinity;
  }
}

function measureObject(value: object, seen: object[]): number {
  if (seen.includes(value) || seen.push(value) > MAX_OBJECTS) return Infinity;
  if (types.isProxy(value) || 'toJSON' in value) return Infinity;
  const isArray = Array.isArray(value);
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== (isArray ? Array.prototype : Object.prototype)) return Infinity;
  if (isArray && value.length > MAX_JSON_LENGTH) return Infinity;

  const members: unknown[] = Object.values(value);
  // An array may have holes, or named properties as a RegExp match does.
  if (isArray && (members.length !== value.length || value.includes(undefined))) return Infinity;
  let length = 2;
  for (let index = 0; index < members.length && length <= MAX_JSON_LENGTH; index++) {
    length += measure(members[index], seen);
  }
  return length;
}
