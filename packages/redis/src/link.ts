import { randomBytes } from 'node:crypto';
import { Emitter } from '@weir/core';
import type { RedisError } from '@weir/redis-core';
import { encodeSettings, inboxChannel } from './format.js';
import { Inbox } from './inbox.js';
import { Lane } from './lane.js';
import type { CheckedLimits } from './limits.js';
import type { Server } from './server.js';
import type { SharedLimitEvents } from './types.js';

export interface LinkOptions {
  server: Server;
  limits: CheckedLimits;
  lease: number;
  whenDown: 'wait' | 'reject' | CheckedLimits;
}

/** What a limit and all its keys share: settings, connections and events. */
export class Link {
  readonly options: LinkOptions;
  /** The limits and the inbox, as the script takes them. */
  readonly settings: string;
  readonly events = new Emitter<SharedLimitEvents>(['error', 'down', 'up']);
  readonly inbox: Inbox;
  /** Only the lanes that are in use, by path. */
  readonly lanes = new Map<string, Lane>();
  readonly laneOfSession = new Map<string, Lane>();
  closed = false;
  /** From a 'down' event until the next 'up'. */
  down = false;
  readonly #id = randomBytes(9).toString('base64url');
  /** In a cluster, some keys can be down while others are up. */
  readonly #failing = new Set<Lane>();
  #sessions = 0;

  constructor(options: LinkOptions) {
    const channel = inboxChannel(this.#id);
    this.options = options;
    this.settings = encodeSettings(options.limits, channel);
    this.inbox = new Inbox(options.server, channel, {
      onMessage: (text) => {
        const [session = '', callIn, ...grants] = text.split(' ');
        this.laneOfSession.get(session)?.hear(Number(callIn), grants.map(Number));
      },
      onGap: () => this.lanes.forEach((lane) => lane.catchUp()),
      onRefusal: (error) => this.events.emit('error', error),
    });
  }

  lane(path: string): Lane {
    let lane = this.lanes.get(path);
    if (!lane) this.lanes.set(path, (lane = new Lane(this, path)));
    return lane;
  }

  newSessionId(): string {
    return `${this.#id}.${++this.#sessions}`;
  }

  reportDown(lane: Lane, error: RedisError): void {
    this.#failing.add(lane);
    if (this.down || this.closed) return;
    this.down = true;
    this.events.emit('down', error, true);
    this.events.emit('error', error);
  }

  reportUp(lane: Lane): void {
    this.#failing.delete(lane);
    if (!this.down || this.#failing.size > 0) return;
    this.down = false;
    this.events.emit('up', undefined, true);
  }

  retire(lane: Lane, path: string): void {
    this.lanes.delete(path);
    this.#failing.delete(lane);
    if (this.closed && this.lanes.size === 0) this.options.server.close();
  }

  /** The connection for calls stays until the last permit has been released. */
  close(): void {
    this.closed = true;
    this.inbox.close();
    if (this.lanes.size === 0) this.options.server.close();
  }
}
