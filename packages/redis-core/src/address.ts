import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { checkObject, checkString, optional } from '@weir/core';
import type { RedisOptions } from 'ioredis';

export interface Address {
  /** Safe to print. */
  label: string;
  options: RedisOptions;
}

export function defaultUri(env = process.env): string {
  const provided = env.REDIS_PROVIDER && env[env.REDIS_PROVIDER];
  return provided || env.REDIS_URL || 'redis://localhost:6379/';
}

// No part of a bad URI is quoted: there is no telling which part is the password.
function badUri(problem: string): TypeError {
  return new TypeError(
    `uri ${problem}. Expected redis[s]://[[user]:password@]host[:port][/db] or ` +
      'unix://[[user]:password@]/path[?db=N], with the password percent-encoded',
  );
}

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw badUri('has a "%" that starts no escape');
  }
}

function parseDatabase(text: string): number {
  if (!/^\d*$/.test(text)) throw badUri('names a database that is not a number');
  return Number(text);
}

export function parseAddress(uri: unknown, tls?: ConnectionOptions): Address {
  const scheme = /^(rediss?|unix):\/\//i.exec(checkString('uri', uri))?.[1]?.toLowerCase();
  if (scheme === undefined) throw badUri('has an unknown scheme');
  if (optional(checkObject, 'tls', tls) && scheme !== 'rediss') {
    throw new TypeError('tls needs a rediss:// uri');
  }
  // A URL cannot have a login without a host, so a socket's gets a stand-in.
  const text = (uri as string).replace(/^(unix:\/\/(?:[^/]*@)?)\//i, '$1socket/');
  if (!URL.canParse(text)) throw badUri('is malformed');
  const url = new URL(text);
  // Most often these come from a password with a bare "#", "?" or "/" in it.
  if (url.hash || url.pathname.includes('@')) throw badUri('is malformed');
  const login = { username: decode(url.username), password: decode(url.password) };

  if (scheme === 'unix') {
    if (text === uri) throw badUri('needs an absolute path');
    if (!/^(\?db=[^&]*)?$/.test(url.search)) throw badUri('has an unknown parameter');
    const path = decode(url.pathname);
    const db = parseDatabase(url.searchParams.get('db') ?? '');
    return { label: path, options: { ...login, path, db } };
  }

  if (url.hostname === '') throw badUri('has no host');
  if (url.search) throw badUri('has an unknown parameter');
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const port = Number(url.port || 6379);
  const options: Address['options'] = {
    ...login,
    host,
    port,
    db: parseDatabase(url.pathname.slice(1)),
  };
  // Hosted servers route by the name in the handshake, which Node sends only when told to.
  if (scheme === 'rediss') options.tls = { servername: isIP(host) ? undefined : host, ...tls };
  return { label: `${url.hostname}:${port}`, options };
}
