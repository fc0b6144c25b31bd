import { STATUS_CODES } from 'node:http';
import { isTransient, parseRetryAfter } from '@weir/retry';

/** A host that asks for a longer wait is not waited for. */
export const MAX_RETRY_AFTER = 60_000;
/** For a 429 that does not say how long. */
const DEFAULT_RETRY_AFTER = 500;

/** A response that may be different next time. */
export class BusyError extends Error {
  readonly status: number;
  /** Whether the host asks for fewer requests, and is not simply failing. */
  readonly throttles: boolean;
  /** For so long the pool pauses the host. `retry` adds it to the backoff. */
  retryAfter: number | undefined;
  retryable = true;

  constructor(status: number, header: string | undefined) {
    const asked = parseRetryAfter(header);
    super(describeStatus(status) + (asked === undefined ? '' : ` (Retry-After: ${header})`));
    this.status = status;
    this.retryAfter = asked ?? (status === 429 ? DEFAULT_RETRY_AFTER : undefined);
    this.throttles = this.retryAfter !== undefined;
  }

  /** Makes it final, and no reason for a pause. */
  stopWaiting(): void {
    this.retryAfter = undefined;
    this.retryable = false;
  }

  static covers(status: number): boolean {
    return status === 500 || isTransient({ status });
  }
}

/** A request for the rest of a body did not finish it. */
export class RangeFailure extends Error {
  readonly retryable = true;
  /** Whether more of the body is on disk than before. */
  readonly advanced: boolean;

  constructor(message: string, advanced: boolean) {
    super(message);
    this.advanced = advanced;
  }
}

/** No part of this body is to be kept. */
export class BadBodyError extends Error {}

export function isThrottle(error: unknown): error is BusyError {
  return error instanceof BusyError && error.throttles;
}

/** Adds garbled responses, such as broken chunking and cut gzip, to Weir's own list. */
export function isRetryable(error: unknown): boolean {
  const { name, code } = error as NodeJS.ErrnoException;
  return isTransient(error) || name === 'HTTPParserError' || code === 'Z_BUF_ERROR';
}

export function isTimeout(error: unknown): boolean {
  return (error as Error).name.endsWith('TimeoutError');
}

export function describeStatus(status: number): string {
  return `HTTP ${status} ${STATUS_CODES[status] ?? ''}`.trim();
}

export function describeError(error: unknown): string {
  // A name with several addresses fails with one error for each, and no message of its own.
  if (error instanceof AggregateError) return error.errors.map(describeError).join('; ');
  if (!(error instanceof Error)) return String(error);
  // OpenSSL's own message buries the reason among addresses and source lines.
  if ('library' in error && 'reason' in error) return `TLS error: ${String(error.reason)}`;
  return error.message.trim();
}
