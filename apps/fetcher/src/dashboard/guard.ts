import type { IncomingMessage } from 'node:http';

/** The page runs only its own script, and no other page can frame it or load any part of it. */
export const SECURITY_HEADERS = new Map([
  [
    'content-security-policy',
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
      "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  ],
  ['cross-origin-opener-policy', 'same-origin'],
  ['cross-origin-resource-policy', 'same-origin'],
  ['x-content-type-options', 'nosniff'],
  ['x-frame-options', 'DENY'],
  ['cache-control', 'no-store'],
]);

/** With any port, so that it can be forwarded. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/** Listening on loopback is not enough: every site that the user visits can send requests there. */
export function isAllowed({ method, url, headers }: IncomingMessage): boolean {
  const { host = '', origin, 'sec-fetch-site': site = 'none' } = headers;
  // A site can point its own name at 127.0.0.1, and would then be of the same origin.
  if (!LOOPBACK.test(host)) return false;
  if (origin !== undefined || method !== 'GET') return origin === `http://${host}`;
  // Anyone may link to the page, which holds no data.
  return url === '/' || site === 'same-origin' || site === 'none';
}
