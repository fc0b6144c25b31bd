// Clients' errors are read by their shape, so that no client is imported and unlisted ones work too.
import { parseRetryAfter } from './parse-retry-after.js';

/** Slack's client keeps neither the status nor the headers of a 429, and its hint is in seconds. */
const SLACK_RATE_LIMIT = 'slack_webapi_rate_limited_error';
/** Ends a walk through getters that make a new cause each time. */
const MOST_CAUSES = 10_000;

/** The HTTP status on an error, on its response or behind its `cause`. It never throws. */
export function statusOf(error: unknown): number | undefined {
  return firstAmongCauses(error, (cause) => ownStatuses(cause)[0]);
}

/**
 * The milliseconds that an error asks to wait: its `retryAfter`, or else the `retry-after-ms` or
 * `Retry-After` header on it or its response. It looks behind `cause` too, and never throws.
 */
export function retryAfterOf(error: unknown): number | undefined {
  return firstAmongCauses(error, ownHint);
}

/** Whether an error says that trying again cannot help. */
export function isFinal(error: unknown): boolean {
  return field(error, 'retryable') === false;
}

/** Reads a property of whatever was thrown, be it `null` or a revoked proxy. */
export function field(value: unknown, key: string): unknown {
  try {
    return (value as Record<string, unknown> | null | undefined)?.[key];
  } catch {
    return undefined;
  }
}

/**
 * The first result of `read` for an error and the errors that it wraps, outermost first.
 * One that `skip` accepts is passed over, with all that it wraps.
 */
export function firstAmongCauses<T>(
  error: unknown,
  read: (cause: object) => T | undefined,
  skip?: (cause: object) => boolean,
): T | undefined {
  // A set visits what is added while it is iterated, but only once, so a cycle of causes ends.
  const causes = new Set([error]);
  for (const cause of causes) {
    if (typeof cause !== 'object' || cause === null || skip?.(cause)) continue;
    const result = read(cause);
    if (result !== undefined) return result;
    if (causes.size < MOST_CAUSES) for (const inner of wrappedBy(cause)) causes.add(inner);
  }
  return undefined;
}

function wrappedBy(error: object): unknown[] {
  // `original` is what Slack's client and Sequelize call a cause.
  const wrapped = [field(error, 'cause'), field(error, 'original')];
  try {
    const errors = field(error, 'errors');
    return Array.isArray(errors) ? wrapped.concat(errors) : wrapped;
  } catch {
    return wrapped;
  }
}

/** The statuses that this error itself carries, without those of its causes. */
export function ownStatuses(error: object): number[] {
  if (field(error, 'code') === SLACK_RATE_LIMIT) return [429];
  const response = field(error, 'response');
  return [
    field(error, 'status'),
    field(error, 'statusCode'),
    field(response, 'status'),
    field(response, 'statusCode'),
    field(field(error, '$metadata'), 'httpStatusCode'),
  ].filter(isStatus);
}

function isStatus(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 100 && (value as number) <= 599;
}

function ownHint(error: object): number | undefined {
  const stated = field(error, 'retryAfter');
  if (typeof stated === 'number' && stated >= 0) {
    return field(error, 'code') === SLACK_RATE_LIMIT ? stated * 1000 : stated;
  }
  return (
    hintIn(field(error, 'headers')) ??
    hintIn(field(error, 'responseHeaders')) ??
    hintIn(field(field(error, 'response'), 'headers')) ??
    hintIn(field(field(error, '$response'), 'headers'))
  );
}

function hintIn(headers: unknown): number | undefined {
  if (typeof headers !== 'object' || headers === null) return undefined;
  const milliseconds = header(headers, 'retry-after-ms');
  if (/^\s*\d+(\.\d+)?\s*$/.test(milliseconds)) return Number(milliseconds);
  return parseRetryAfter(header(headers, 'retry-after'));
}

/** A header of a `Headers` or of a plain object, as text. A missing or unreadable one is empty. */
function header(headers: { get?: unknown }, name: string): string {
  try {
    const value: unknown =
      typeof headers.get === 'function'
        ? (headers as Map<string, unknown>).get(name)
        : Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1];
    const first: unknown = Array.isArray(value) ? value[0] : value;
    return typeof first === 'string' || typeof first === 'number' ? String(first) : '';
  } catch {
    return '';
  }
}
