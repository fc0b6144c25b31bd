import { types } from 'node:util';

export const MAX_JSON_LENGTH = 512;
const MAX_OBJECTS = 16;

/**
 * The value as JSON, if that is short and parses to just what a structured clone would give.
 * Such a value can cross through shared memory, which costs far less than a message.
 */
export function toSmallJson(value: unknown): string | undefined {
  return stringify(value, measure(value, []));
}

/** `toSmallJson` for an array that the caller has just built, and so knows to be an ordinary one. */
export function listToSmallJson(list: readonly unknown[]): string | undefined {
  return stringify(list, measureItems(list, []));
}

function stringify(value: unknown, leastLength: number): string | undefined {
  if (leastLength > MAX_JSON_LENGTH) return undefined;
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
  if (types.isProxy(value) || (value as { toJSON?: unknown }).toJSON) return Infinity;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (Array.isArray(value)) {
    const length = prototype === Array.prototype ? measureItems(value, seen) : Infinity;
    // An array may have named properties too, as a RegExp match does.
    const fits = length <= MAX_JSON_LENGTH && Object.keys(value).length === value.length;
    return fits ? length : Infinity;
  }
  if (prototype !== Object.prototype) return Infinity;
  let length = 2;
  for (const key in value) {
    length += key.length + measure((value as Record<string, unknown>)[key], seen);
    if (length > MAX_JSON_LENGTH) break;
  }
  return length;
}

function measureItems(items: readonly unknown[], seen: object[]): number {
  let length = 2;
  for (let index = 0; index < items.length && length <= MAX_JSON_LENGTH; index++) {
    length += measure(items[index], seen);
  }
  return length;
}
