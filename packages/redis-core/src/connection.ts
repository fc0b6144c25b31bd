import { noop } from '@weir/core';
import { Redis } from 'ioredis';
import type { Address } from './address.js';
import { RedisError } from './error.js';

/** A connection that is silent for this long, with an answer due, is broken. */
const SILENCE_LIMIT = 10_000;

export interface Script {
  name: string;
  lua: string;
}

type ScriptMethod = (...args: string[]) => Promise<unknown>;

/**
 * One connection, opened on demand. Nothing is resent, because only the caller knows what is safe
 * to repeat: a call that loses its connection rejects, and the next call opens another.
 */
export class Connection {
  readonly #address: Address;
  #redis: Redis | undefined;
  #ready: Promise<void> | undefined;
  #socketError: Error | undefined;
  #calls = 0;
  #closed = false;

  constructor(address: Address) {
    this.#address = address;
  }

  /** Strings in the reply come as buffers. */
  run({ name, lua }: Script, ...args: string[]): Promise<unknown> {
    return this.#call((redis) => {
      if (!(name in redis)) redis.defineCommand(name, { lua, numberOfKeys: 0 });
      return (redis as unknown as Record<string, ScriptMethod>)[`${name}Buffer`]!(...args);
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
      connectTimeout: SILENCE_LIMIT,
      socketTimeout: SILENCE_LIMIT,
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
    const { label } = this.#address;
    if (error.name !== 'ReplyError') {
      this.#drop(redis);
      const cause = this.#socketError ?? error;
      // With several addresses for one name, Node gives an AggregateError that has no message.
      const reason = cause.message || (cause as NodeJS.ErrnoException).code;
      return new RedisError(`Cannot reach Redis at ${label}: ${reason}`, { cause });
    }
    // After a failover, a new connection finds the new primary.
    if (error.message.includes('READONLY')) this.#drop(redis);
    // A reply's error carries its command, password and all, so it is not kept as the cause.
    const isLogin = (error as { command?: { name: string } }).command?.name === 'auth';
    // A server that lacks a command quotes its arguments.
    const reason = error.message.replace(/, with args .*/s, '');
    if (isLogin || reason.startsWith('NOAUTH')) {
      return new RedisError(`Redis at ${label} refused the login: ${reason}`, { retryable: false });
    }
    const retryable = !reason.includes('DB index');
    return new RedisError(`Redis at ${label} refused a command: ${reason}`, { retryable });
  }
}
