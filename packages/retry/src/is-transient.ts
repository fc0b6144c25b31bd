import { field, firstAmongCauses, isFinal, ownStatuses } from './error-shape.js';

// ENOTFOUND is left out: the resolver answered that there is no such name. An outage is EAI_AGAIN.
const CODES: readonly unknown[] = [
  'EADDRNOTAVAIL',
  'EAI_AGAIN',
  'ECONNABORTED',
  'ECONNREFUSED',
  'ECONNRESET',
  'EHOSTDOWN',
  'EHOSTUNREACH',
  'ENETDOWN',
  'ENETRESET',
  'ENETUNREACH',
  'EPIPE',
  'ESOCKETTIMEDOUT',
  'ETIMEDOUT',
  'ERR_HTTP_CONTENT_LENGTH_MISMATCH',
  'ERR_SOCKET_CONNECTION_TIMEOUT',
  'ERR_STREAM_PREMATURE_CLOSE',
  'UND_ERR_BODY_TIMEOUT',
  'UND_ERR_CONNECT_TIMEOUT',
  'UND_ERR_HEADERS_TIMEOUT',
  'UND_ERR_RES_CONTENT_LENGTH_MISMATCH',
  'UND_ERR_SOCKET',
  // PostgreSQL: the connection failed, has no slot, or its server is stopping or starting.
  '08000',
  '08001',
  '08003',
  '08006',
  '53300',
  '57P01',
  '57P02',
  '57P03',
];

/** 529 is "overloaded" at Anthropic and others. 500 is left out, as it usually means a bug. */
const STATUSES: readonly number[] = [408, 429, 502, 503, 504, 529];

/** gRPC's DEADLINE_EXCEEDED and UNAVAILABLE. */
const GRPC_CODES: readonly unknown[] = [4, 14];

/** Timeouts, and AWS's names for throttling, which it mostly sends with status 400. */
const NAMES =
  /Timeout(Error|Exception)$|^(Request)?Throttl(ed|ing)(Exception)?$|^(ProvisionedThroughputExceededException|RequestLimitExceeded|TooManyRequestsException)$/;

/** Failures that only their message tells apart. */
const MESSAGES: readonly unknown[] = [
  // axios, when a body is cut short.
  'stream has been aborted',
  // OpenAI's and Anthropic's clients, once a minifier has renamed their classes.
  'Request timed out.',
  // pg.
  'Connection terminated unexpectedly',
  'Connection terminated due to connection timeout',
  'timeout exceeded when trying to connect',
  'timeout expired',
];

/**
 * Whether an error, or anything behind its `cause` or `errors`, is a network failure, a timeout,
 * throttling, or an HTTP 408, 429, 502, 503, 504 or 529. An error with a boolean `retryable` is
 * taken at its word. It never throws.
 */
export function isTransient(error: unknown): boolean {
  return (
    firstAmongCauses(error, (cause) => isItselfTransient(cause) || undefined, isFinal) ?? false
  );
}

function isItselfTransient(error: object): boolean {
  const code = field(error, 'code');
  return (
    field(error, 'retryable') === true ||
    ownStatuses(error).some((status) => STATUSES.includes(status)) ||
    CODES.includes(code) ||
    // Other errors have small numbers as codes too, but no `details`.
    (GRPC_CODES.includes(code) && typeof field(error, 'details') === 'string') ||
    hasTransientName(error) ||
    // Many clients leave `name` as "Error" in their subclasses.
    hasTransientName(field(error, 'constructor')) ||
    MESSAGES.includes(field(error, 'message'))
  );
}

function hasTransientName(value: unknown): boolean {
  const name = field(value, 'name');
  return typeof name === 'string' && NAMES.test(name);
}
