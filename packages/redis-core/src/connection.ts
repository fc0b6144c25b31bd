import { noop } from '@weir/core';
import { Redis } from 'ioredis';
import type { Address } from './address.js';
import { explainFailure, RedisError } from './error.js';
import { runScript, type Script } from './script.js';

/**
 * One connection, opened on demand. Nothing is resent, because only the caller knows what is safe
 * to repeat: a call that loses its connection rejects, and the next call opens another.
 */
export class Connection {
  readonly #address: Address;
  readonly #silenceLimit: number;
  #redis: Redis | undefined;
  #ready: Promise<void> | undefined;
  #socketError: Error | undefined;
  #calls = 0;
  #closed = false;

  /** A connection that is silent for `silenceLimit` ms, with an answer due, is broken. */
  constructor(address: Address, silenceLimit = 10_000) {
    this.#silenceLimit = silenceLimit;
    this.#address = address;
  }

  /** Strings in the reply come as buffers. */
  run(script: Script, ...args: string[]): Promise<unknown> {
    return this.#call((redis) => runScript(redis, script, args));
  }

  /** Listens until the connection ends. Calling it again with the same listeners tests the connection. */
  async subscribe(
    channel: string,
    onMessage: (text: string) => void,
    onEnd: () => void,
  ): Promise<void> {
    await this.#call((redis) => {
      if (redis.listenerCount('message') === 0) {
        redis.on('message', (_, text: string) => onMessage(text)).on('end', onEnd);
      }
      return redis.subscribe(channel);
    });
  }

  async serverTime(): Promise<Date> {
    const [seconds] = await this.#call((redis) => redis.time());
    return new Date(Number(seconds) * 1000);
  }

  /** Calls under way reject, and so do later ones. */
  close(): void {
    this.#closed = true;
    this.#drop(this.#redis);
  }

  async #call<T>(send: (redis: Redis) => Promise<T>): Promise<T> {
    if (this.#closed) throw new RedisError(`Gave up on Redis at ${this.#address.label}`);
    if (this.#redis === undefined || this.#redis.status === 'end') this.#open();
    const redis = this.#redis!;
    this.#calls++;
    try {
      await this.#ready;
      redis.stream.ref();
      return await send(redis);
    } catch (error) {
      throw this.#explain(error as Error, redis);
    } finally {
      // An idle connection does not hold the process open.
      if (--this.#calls === 0) redis.stream?.unref();
    }
  }

  #open(): void {
    const redis = new Redis({
      ...this.#address.options,
      lazyConnect: true,
      retryStrategy: null,
      enableOfflineQueue: false,
      enableReadyCheck: false,
      disableClientInfo: true,
      protocol: 2,
      maintNotifications: 'disabled',
      connectTimeout: this.#silenceLimit,
      socketTimeout: this.#silenceLimit,
      disconnectTimeout: 0,
    });
    this.#redis = redis;
    this.#socketError = undefined;
    this.#ready = new Promise((resolve, reject) => {
      // A refused SELECT is only an event, after which ioredis would carry on in database 0.
      redis.on('error', (error: Error) => {
        reject(error);
        if (this.#redis === redis && error.name !== 'ReplyError') this.#socketError = error;
        this.#drop(redis);
      });
      redis.connect().then(resolve, reject);
    });
    this.#ready.catch(noop);
  }

  #drop(redis: Redis | undefined): void {
    if (this.#redis === redis) this.#redis = undefined;
    if (redis?.status !== 'end') redis?.disconnect();
  }

  #explain(error: Error, redis: Redis): RedisError {
    const refused = error.name === 'ReplyError';
    // After a failover, a new connection finds the new primary.
    if (!refused || error.message.includes('READONLY')) this.#drop(redis);
    return explainFailure(refused ? error : (this.#socketError ?? error), this.#address.label);
  }
}
