// Times and failures, as Ruby Resque writes them.
import { inspect, types } from 'node:util';

/** `2026-01-02T03:04:05Z` */
export function isoTime(date: Date): string {
  return `${date.toISOString().slice(0, 19)}Z`;
}

/** `2026-01-02 03:04:05 +0000` */
export function startedTime(date: Date): string {
  return isoTime(date).replace('T', ' ').replace('Z', ' +0000');
}

/** `2026/01/02 03:04:05 UTC` */
export function failedTime(date: Date): string {
  return isoTime(date).replaceAll('-', '/').replace('T', ' ').replace('Z', ' UTC');
}

export interface Failure {
  exception: string;
  error: string;
  backtrace: string[];
}

/** Also replaces half a surrogate pair, whose escape other JSON parsers refuse. */
function toText(value: unknown): string {
  return Buffer.from(typeof value === 'string' ? value : inspect(value)).toString();
}

/** Takes whatever a handler threw. */
export function describeFailure(thrown: unknown): Failure {
  try {
    if (!(thrown instanceof Error || types.isNativeError(thrown))) {
      return { exception: 'Error', error: toText(thrown), backtrace: [] };
    }
    const lines = toText(thrown.stack).split('\n');
    return {
      exception: toText((thrown.name === 'Error' && thrown.constructor.name) || thrown.name),
      error: toText(thrown.message),
      backtrace: lines.filter((line) => /^\s+at /.test(line)).map((line) => line.trim()),
    };
  } catch {
    return {
      exception: 'Error',
      error: 'The job threw a value that cannot be read',
      backtrace: [],
    };
  }
}
