import { checkKeys, checkString, invalid } from '@weir/core';

const KEYS = ['uri', 'namespace', 'tls'];
const ALIASES = {
  url: 'uri',
  connection: 'uri',
  redis: 'uri',
  prefix: 'namespace',
};

/** Refuses options other than the connection's and the owner's own. */
export function checkOptions(
  owner: string,
  options: object,
  ownKeys: string[] = [],
  ownAliases?: Record<string, string>,
): void {
  // It may be a URI with a password, so is not shown.
  if (typeof options === 'string') {
    throw new TypeError(`${owner} options must be an object such as { uri }, got a string`);
  }
  checkKeys(owner, options, [...KEYS, ...ownKeys], { ...ALIASES, ...ownAliases });
}

/** Half a surrogate pair becomes U+FFFD, as it does on its way to Redis. */
export function checkName(name: string, value: unknown): string {
  if (checkString(name, value) !== '') return Buffer.from(value as string).toString();
  throw invalid(name, 'a string that is not empty', value, 'string');
}
