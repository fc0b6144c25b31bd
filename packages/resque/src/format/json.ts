// JSON that keeps 64-bit integers. The native parser and writer do the work, with each big integer
// passing through them as a string that starts with a mark no payload can guess.
import { randomUUID } from 'node:crypto';

const LONG_DIGITS = /\d{16}/;
const ESCAPE_QUOTE_OR_NUMBER = /\\.|"|-?\d[\d.eE+-]*/g;
const ESCAPE = /\\(?:(ud[89a-f]..)|.)/g;
const INTEGER = /^-?\d+$/;

/** `JSON.parse`, except that integers past 2^53 become `bigint`. */
export function parseJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!LONG_DIGITS.test(text)) return value;

  const mark = randomUUID();
  let inString = false;
  const marked = text.replace(ESCAPE_QUOTE_OR_NUMBER, (token) => {
    if (token === '"') inString = !inString;
    const isBig = !inString && INTEGER.test(token) && !Number.isSafeInteger(Number(token));
    return isBig ? `"${mark}${token}"` : token;
  });
  if (marked.length === text.length) return value;
  return JSON.parse(marked, (_, item: unknown) =>
    typeof item === 'string' && item.startsWith(mark) ? BigInt(item.slice(mark.length)) : item,
  );
}

/**
 * `JSON.stringify` that writes a `bigint`, and refuses NaN, infinities, functions and symbols. Half a
 * surrogate pair, whose escape other parsers refuse, becomes U+FFFD.
 */
export function stringifyJson(value: unknown): string {
  let mark: string | undefined;
  const text = JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    // Read from the holder, because some programs give BigInt a `toJSON` that makes it a string.
    const original = this[key];
    if (typeof original === 'bigint') return `${(mark ??= randomUUID())}${original}`;
    if (typeof item === 'number' && !Number.isFinite(item)) {
      throw new TypeError(`JSON cannot hold ${item}`);
    }
    if (typeof item === 'function' || typeof item === 'symbol') {
      throw new TypeError(`JSON cannot hold a ${typeof item}`);
    }
    return item;
  }).replace(ESCAPE, (escape, halfPair) => (halfPair ? '\ufffd' : escape));
  return mark === undefined ? text : text.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
}

/** How many arrays and objects the innermost value of a JSON text is in. */
export function depthOf(text: string): number {
  let inString = false;
  let depth = 0;
  let deepest = 0;
  for (const [token] of text.matchAll(/\\.|["[\]{}]/g)) {
    if (token === '"') inString = !inString;
    else if (!inString) deepest = Math.max(deepest, '[{'.includes(token) ? ++depth : --depth);
  }
  return deepest;
}
