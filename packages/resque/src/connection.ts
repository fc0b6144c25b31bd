import { checkString } from '@weir/core';
import {
  Connection as RedisConnection,
  defaultUri,
  parseAddress,
  RedisError,
  type Script,
} from '@weir/redis-core';
import type { ResqueClientOptions } from './options.js';

const IS_CLUSTER: Script = {
  name: 'weirIsCluster',
  lua: `
local info = redis.pcall('INFO', 'cluster')
return type(info) == 'string' and info:find('cluster_enabled:1') and 1 or 0`,
};

/** Puts all the keys that start with it on one node of a cluster. */
const HASH_TAG = /^[^{]*\{[^}]+\}/;

/** A connection to Redis, with the prefix of Resque's keys on it. */
export class Connection extends RedisConnection {
  readonly namespace: string;
  #serverChecked: Promise<void> | undefined;

  constructor({ uri = defaultUri(), namespace = 'resque:', tls }: ResqueClientOptions) {
    super(parseAddress(uri, tls));
    this.namespace = checkString('namespace', namespace);
  }

  override async run(script: Script, ...args: string[]): Promise<unknown> {
    await (this.#serverChecked ??= this.#refuseCluster().catch((error: unknown) => {
      this.#serverChecked = undefined;
      throw error;
    }));
    return super.run(script, ...args);
  }

  /** There a script would stop half done, at the first key that another node has. */
  async #refuseCluster(): Promise<void> {
    if (HASH_TAG.test(this.namespace) || (await super.run(IS_CLUSTER)) === 0) return;
    const message = "Redis Cluster is not supported: all of Resque's keys must be on one server";
    throw new RedisError(message, { retryable: false });
  }
}
