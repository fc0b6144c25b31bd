// How names and limits are written in Redis. This is a stored format, which the README describes.
import { capacityOf, type CheckedLimits, type Costs } from './limits.js';

const PREFIX = 'weir:v1:limit:';
const PARTS = ['state', 'leases', 'sessions', 'line', 'held', 'spent'];

/** Leaves no separator and no hash tag, and keeps half a surrogate pair apart from other halves. */
export function escapeName(text: string): string {
  const hex = (char: string): string => char.charCodeAt(0).toString(16).padStart(4, '0');
  return text.replace(/[%:{}\p{Surrogate}]/gu, (char) => `%${hex(char)}`);
}

/** `path` is a limit's escaped name, and its escaped keys, joined by colons. */
export function keysOf(path: string): string[] {
  return PARTS.map((part) => `${PREFIX}{${path}}:${part}`);
}

export function inboxChannel(id: string): string {
  return `${PREFIX}inbox:${id}`;
}

/** What the script needs in order to serve a session's waiters during another's call. */
export function encodeSettings({ concurrency, rates }: CheckedLimits, inbox: string): string {
  const finite = [...rates].filter(([, { limit }]) => limit !== Infinity);
  return JSON.stringify({
    inbox,
    concurrency: concurrency === Infinity ? undefined : concurrency,
    rates: finite.map(([name, rate]) => ({
      meter: `rate:${escapeName(name)}:${rate.interval}:${rate.burst ? rate.limit : ''}`,
      capacity: capacityOf(rate),
    })),
  });
}

export function encodeCosts(costs: Costs): string {
  let fields = '';
  for (const [name, amount] of costs) fields += `,${JSON.stringify(escapeName(name))}:${amount}`;
  return `{${fields.slice(1)}}`;
}

/** A request as a member of `line` and `held`. */
export function encodeEntry(session: string, id: number, costs: Costs): string {
  return `${session} ${id} ${encodeCosts(costs)}`;
}
