import { type Deferred, defer, invalid } from '@weir/core';
import {
  type Address,
  Connection,
  explainFailure,
  parseAddress,
  runScript,
  type Script,
} from '@weir/redis-core';
import type { Cluster, Redis } from 'ioredis';

/** A call with no answer for this many milliseconds has failed. */
export const SILENCE_LIMIT = 2000;

/** Where the limit lives, whether it was given as a URI or as a client. */
export interface Server {
  /** Rejects with `RedisError`, and in good time. */
  run(script: Script, args: string[]): Promise<unknown>;
  /** Where to open a connection that subscribes, if that is known yet. */
  address(): Address | undefined;
  close(): void;
}

export function serverFor(redis: string | Redis | Cluster): Server {
  if (typeof redis === 'string') {
    const address = parseAddress(redis);
    const connection = new Connection(address, SILENCE_LIMIT);
    return {
      run: (script, args) => connection.run(script, ...args),
      address: () => address,
      close: () => connection.close(),
    };
  }
  if (typeof (redis as Partial<Redis> | null)?.defineCommand !== 'function') {
    throw invalid('redis', 'a URI or an ioredis client', redis);
  }
  return new BorrowedClient(redis);
}

/** The user's own client. Calls stay out of its offline queue, where they could wait for minutes. */
class BorrowedClient implements Server {
  readonly #client: Redis | Cluster;
  #ready: Deferred<void> | undefined;
  /** The client did not connect in time, so calls fail at once until it does. */
  #offline = false;
  #nextNode = 0;

  constructor(client: Redis | Cluster) {
    this.#client = client;
  }

  async run(script: Script, args: string[]): Promise<unknown> {
    const client = this.#client;
    try {
      if (client.status !== 'ready') await this.#untilReady();
      this.#offline = false;
      return await inTime(runScript(client, script, args));
    } catch (error) {
      throw explainFailure(error as Error, labelOf(client));
    }
  }

  address(): Address | undefined {
    // A cluster passes messages to all its nodes, so any will do, and each is tried in turn.
    const nodes = isCluster(this.#client) ? this.#client.nodes('master') : [this.#client];
    const node = nodes[this.#nextNode++ % nodes.length];
    if (!node) return undefined;
    // With these two, Sentinel's connector would keep timers and sockets of its own.
    const options = { ...node.options, sentinelRetryStrategy: () => null, failoverDetector: false };
    return { label: labelOf(node), options };
  }

  close(): void {
    this.#ready?.resolve();
  }

  async #untilReady(): Promise<void> {
    const client = this.#client;
    if (this.#offline || client.status === 'end') throw new Error('the client is not connected');
    if (this.#ready) return this.#ready.promise;
    const ready = (this.#ready = defer());
    const onReady = (): void => ready.resolve();
    client.once('ready', onReady);
    if (client.status === 'wait') client.connect().catch(ready.reject);
    inTime(ready.promise).catch(ready.reject);
    try {
      await ready.promise;
    } catch (error) {
      this.#offline = true;
      throw error;
    } finally {
      client.off('ready', onReady);
      this.#ready = undefined;
    }
  }
}

function inTime<T>(answer: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Error(`no answer in ${SILENCE_LIMIT} ms`));
    const timer = setTimeout(giveUp, SILENCE_LIMIT);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function isCluster(client: Redis | Cluster): client is Cluster {
  return client.isCluster;
}

function labelOf(client: Redis | Cluster): string {
  if (isCluster(client)) return 'your cluster';
  const { sentinels, name, path, host, port } = client.options;
  return sentinels ? `Sentinel's "${name}"` : (path ?? `${host}:${port}`);
}
