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
  'ERR_SOCKET_CONNECTION_TIMEOUT',
  'ERR_STREAM_PREMATURE_CLOSE',
  'UND_ERR_BODY_TIMEOUT',
  'UND_ERR_CONNECT_TIMEOUT',
  'UND_ERR_HEADERS_TIMEOUT',
  'UND_ERR_RES_CONTENT_LENGTH_MISMATCH',
  'UND_ERR_SOCKET',
];

const STATUSES: readonly unknown[] = [408, 429, 502, 503, 504];

type Fields = Partial<Record<string, unknown>>;

/**
 * Whether an error, or anything behind its `cause` or `errors`, is a network failure, a timeout or
 * an HTTP 408, 429, 502, 503 or 504. An error with a boolean `retryable` is taken at its word.
 */
export function isTransient(error: unknown): boolean {
  // A set visits what is added while it is iterated, but only once, so a cycle of causes ends.
  const suspects = new Set([error]);
  for (const suspect of suspects) {
    if (typeof suspect !== 'object' || suspect === null) continue;
    const { retryable, code, name, response, cause, errors } = suspect as Fields;
    if (retryable === false) continue;
    if (retryable === true || name === 'TimeoutError' || CODES.includes(code)) return true;
    if (hasTransientStatus(suspect) || hasTransientStatus(response)) return true;
    suspects.add(cause);
    if (Array.isArray(errors)) for (const inner of errors) suspects.add(inner);
  }
  return false;
}

function hasTransientStatus(value: unknown): boolean {
  const fields = value as Fields | null | undefined;
  return STATUSES.includes(fields?.status) || STATUSES.includes(fields?.statusCode);
}
