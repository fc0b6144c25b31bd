import { type Deadline, Deadlines, now } from '@weir/core';
import { Connection, type RedisError } from '@weir/redis-core';
import { type Server, SILENCE_LIMIT } from './server.js';

/** A subscription is tested when it is needed and was last known to work this long ago. */
const TRUSTED_FOR = 3000;
const RETRY_DELAY = 1000;

export interface InboxOwner {
  onMessage(text: string): void;
  /** It has begun or ceased to listen, so messages may have been missed. */
  onGap(): void;
  /** Redis answered the subscription with an error. Only the first is reported. */
  onRefusal(error: RedisError): void;
}

/** The subscription that tells a process of the grants that other processes' calls made for it. */
export class Inbox {
  readonly #server: Server;
  readonly #channel: string;
  readonly #owner: InboxOwner;
  readonly #timers = new Deadlines(false);
  #connection: Connection | undefined;
  #retry: Deadline | undefined;
  #listening = false;
  #nextTry = -Infinity;
  #refused = false;
  #closed = false;

  constructor(server: Server, channel: string, owner: InboxOwner) {
    this.#server = server;
    this.#channel = channel;
    this.#owner = owner;
  }

  /** Call it while anyone waits. It costs nothing if the subscription is known to work. */
  listen(): void {
    if (!this.#closed && now() >= this.#nextTry) void this.#subscribe();
  }

  close(): void {
    this.#closed = true;
    this.#timers.cancel(this.#retry);
    this.#connection?.close();
  }

  async #subscribe(): Promise<void> {
    const address = this.#connection ? undefined : this.#server.address();
    if (address) this.#connection = new Connection(address, SILENCE_LIMIT);
    const connection = this.#connection;
    if (!connection) return;
    const onEnd = (): void => this.#drop(connection);
    this.#nextTry = Infinity;
    try {
      await connection.subscribe(this.#channel, (text) => this.#owner.onMessage(text), onEnd);
    } catch (error) {
      this.#drop(connection);
      // A failure to connect has a cause, and is for the calls to report.
      if ((error as RedisError).cause !== undefined || this.#refused || this.#closed) return;
      this.#refused = true;
      return this.#owner.onRefusal(error as RedisError);
    }
    if (connection !== this.#connection) return;
    this.#nextTry = now() + TRUSTED_FOR;
    if (this.#listening) return;
    this.#listening = true;
    this.#owner.onGap();
  }

  #drop(connection: Connection): void {
    if (connection !== this.#connection || this.#closed) return;
    connection.close();
    const delay = this.#listening ? 0 : RETRY_DELAY;
    this.#connection = undefined;
    this.#listening = false;
    this.#nextTry = now() + delay;
    // Those who wait will then call Redis, and ask to listen again.
    this.#retry = this.#timers.set(delay, () => this.#owner.onGap());
  }
}
