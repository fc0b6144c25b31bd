import { checkString } from '@weir/core';
import { Connection as RedisConnection, defaultUri, parseAddress } from '@weir/redis-core';
import type { ResqueClientOptions } from './options.js';

/** A connection to Redis, with the prefix of Resque's keys on it. */
export class Connection extends RedisConnection {
  readonly namespace: string;

  constructor({ uri = defaultUri(), namespace = 'resque:', tls }: ResqueClientOptions) {
    super(parseAddress(uri, tls));
    this.namespace = checkString('namespace', namespace);
  }
}
