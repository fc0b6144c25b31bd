import { unescape } from 'node:querystring';
import type { Response } from './connection.js';

/** A `Set-Cookie` header, and the URL that sent it. */
export type Cookie = [text: string, from: string];

const DEFAULTS = { 'user-agent': 'weir-fetch', accept: '*/*', 'accept-encoding': 'identity' };

/** What to send to `target`, on the way from the `listed` URL. `given` is from `--header`. */
export async function requestHeaders(
  listed: URL,
  target: URL,
  given: Record<string, string> | undefined,
  cookies: Cookie[] | undefined,
): Promise<Record<string, string>> {
  // The user's headers and login are for the origin that the list names, and for no other.
  const trusted = target.origin === listed.origin;
  const headers: Record<string, string> = {
    ...DEFAULTS,
    ...(trusted && login(listed)),
    ...login(target),
    ...(trusted && given),
  };
  const cookie = cookies && (await cookiesFor(target, cookies));
  if (cookie) headers.cookie = headers.cookie ? `${headers.cookie}; ${cookie}` : cookie;
  return headers;
}

export function cookiesSetBy({ headers }: Response, from: URL): Cookie[] {
  return [headers['set-cookie'] ?? []].flat().map((text) => [text, from.href]);
}

function login({ username, password }: URL): { authorization: string } | undefined {
  if (!username && !password) return undefined;
  const pair = Buffer.from(unescape(`${username}:${password}`));
  return { authorization: `Basic ${pair.toString('base64')}` };
}

async function cookiesFor(target: URL, cookies: Cookie[]): Promise<string> {
  // Few lists need it, and its table of public suffixes is slow to load.
  const { CookieJar } = await import('tough-cookie');
  const jar = new CookieJar();
  for (const [text, from] of cookies) await jar.setCookie(text, from, { ignoreError: true });
  return jar.getCookieString(target.href);
}
