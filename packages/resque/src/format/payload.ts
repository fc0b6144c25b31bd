import { isUtf8 } from 'node:buffer';
import { invalid } from '@weir/core';
import { checkName } from '../checks.js';
import { depthOf, parseJson, stringifyJson } from './json.js';

/** Ruby's JSON stops at 100 levels, and Resque's records hold a payload one level down. */
export const MAX_DEPTH = 99;

export interface Payload {
  className: string;
  args: unknown[];
}

/** Why a job cannot run. Its name becomes the `exception` in the `failed` list. */
export function refusal(name: string, message: string): Error {
  return Object.assign(new Error(message), { name, stack: `${name}: ${message}` });
}

export function encodePayload(className: string, args: readonly unknown[]): string {
  if (!Array.isArray(args)) throw invalid('args', 'an array', args);
  const text = stringifyJson({ class: checkName('className', className), args });
  if (text.length <= 2 * MAX_DEPTH || depthOf(text) <= MAX_DEPTH) return text;
  throw new RangeError(
    `args must be nested at most ${MAX_DEPTH - 1} deep for Ruby to read them, got ${depthOf(text) - 1}`,
  );
}

export function decodePayload(raw: Buffer): Payload {
  const malformed = (problem: string): Error =>
    refusal('MalformedPayload', `The payload ${problem}`);
  if (!isUtf8(raw)) throw malformed('is not UTF-8');
  let payload: { class?: unknown; args?: unknown } | null;
  try {
    payload = parseJson(raw.toString()) as typeof payload;
  } catch (error) {
    throw malformed(`is not JSON: ${(error as Error).message}`);
  }
  if (typeof payload?.class !== 'string') throw malformed('has no "class" string');
  // Go writes an empty list as null.
  const args = payload.args ?? [];
  if (!Array.isArray(args)) throw malformed('has "args" that are not an array');
  return { className: payload.class, args };
}
