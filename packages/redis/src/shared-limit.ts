import {
  checkChoice,
  checkFunction,
  checkKeys,
  checkNumber,
  checkString,
  checkWait,
  ClosedError,
  invalid,
  waitKeys,
} from '@weir/core';
import { defaultUri, RedisError } from '@weir/redis-core';
import { escapeName } from './format.js';
import type { Lane } from './lane.js';
import {
  type CheckedLimits,
  checkLimits,
  checkLocalNames,
  costsOfStart,
  MAX_DURATION,
} from './limits.js';
import { Link, type LinkOptions } from './link.js';
import { Permit } from './permit.js';
import { serverFor } from './server.js';
import type {
  Rate,
  SharedAcquireOptions,
  SharedGrant,
  SharedLimitEvents,
  SharedLimitOptions,
  SharedLimitStats,
  SharedPermit,
} from './types.js';

const OPTIONS = ['name', 'redis', 'concurrency', 'rate', 'lease', 'whenDown'];
const ALIASES = {
  id: 'name',
  uri: 'redis',
  url: 'redis',
  client: 'redis',
  connection: 'redis',
  maxConcurrent: 'concurrency',
  maxWorkers: 'concurrency',
  limit: 'concurrency',
  rateLimit: 'rate',
  reservoir: 'rate',
  minTime: 'rate',
  lockTimeout: 'lease',
};
const CALL_KEYS = /* @__PURE__ */ waitKeys(['cost'], { weight: 'cost' });
const MIN_LEASE = 100;

/** What `for` gives the constructor in place of options. */
class KeyOf {
  constructor(
    readonly parent: SharedLimit,
    readonly key: string,
  ) {}
}

/** A concurrency limit, rates and a pause that every process with the same `name` shares. */
export class SharedLimit {
  /** The `rate` option, as it was given. */
  readonly rate: Rate | Record<string, Rate> | undefined;
  readonly #link: Link;
  readonly #path: string;
  readonly #parent: SharedLimit | undefined;
  #closed = false;
  #closing: Promise<void> | undefined;

  constructor(options: SharedLimitOptions) {
    if (options instanceof KeyOf) {
      const { parent, key } = options;
      this.rate = parent.rate;
      this.#link = parent.#link;
      this.#path = `${parent.#path}:${escapeName(key)}`;
      this.#parent = parent;
      return;
    }
    checkKeys('SharedLimit', options, OPTIONS, ALIASES);
    const { name, redis = defaultUri(), lease = 10_000, whenDown = 'wait' } = options;
    if (checkString('name', name) === '') throw invalid('name', 'some text', name, 'string');
    const limits = checkLimits(options);
    this.rate = options.rate;
    this.#path = escapeName(name);
    this.#link = new Link({
      limits,
      lease: checkNumber('lease', lease, MIN_LEASE, MAX_DURATION),
      whenDown: checkWhenDown(whenDown, limits),
      server: serverFor(redis),
    });
  }

  /** Holds a permit until `fn` settles. `signal` and `timeout` end only the wait for it. */
  async run<T>(
    fn: (grant: SharedGrant) => T | PromiseLike<T>,
    options?: SharedAcquireOptions,
  ): Promise<T> {
    checkFunction('fn', fn);
    const permit = await this.acquire(options);
    try {
      return await fn(permit);
    } finally {
      void permit.release();
    }
  }

  /**
   * Waits for a slot and for every rate, and takes them together. `timeout: 0` asks Redis once.
   *
   * Cancelling: a caller that gives up has spent nothing, even if its grant was on the way.
   */
  async acquire(options?: SharedAcquireOptions): Promise<SharedPermit> {
    checkWait(options, CALL_KEYS);
    const { cost, signal, timeout } = options ?? {};
    const { rates } = this.#link.options.limits;
    const costs = costsOfStart(cost, rates);
    return new Permit(await this.#lane().acquire(costs, this, { signal, timeout }), rates);
  }

  /** The same limits counted apart, on the same connections. It holds nothing while unused. */
  for(key: string): SharedLimit {
    return new SharedLimit(new KeyOf(this, checkString('key', key)) as never);
  }

  /**
   * Grants nothing to any process for `ms` from now. It never shortens a pause. If Redis is down
   * this rejects, but the pause holds here, and is shared if Redis is back before it ends.
   */
  async pauseFor(ms: number): Promise<void> {
    checkNumber('ms', ms, 0, MAX_DURATION);
    this.#lane().pauseFor(ms);
    await this.stats();
  }

  /** Rejects with `RedisError` if Redis is down. */
  async stats(): Promise<SharedLimitStats> {
    const outcome = await this.#lane().outcome();
    if (outcome instanceof RedisError) throw outcome;
    return { running: outcome.running, waiting: outcome.waiting };
  }

  /** A limit and its keys have the same events. Returns the function that unsubscribes. */
  on<N extends keyof SharedLimitEvents>(
    name: N,
    listener: (payload: SharedLimitEvents[N]) => void,
  ): () => void {
    return this.#link.events.on(name, listener);
  }

  /**
   * Waiters and later callers, those of its keys included, get `ClosedError`. Resolves once Redis
   * has been told, or is found to be down. Permits that are held stay valid until released.
   */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #close(): Promise<void> {
    this.#closed = true;
    const lanes = [...this.#link.lanes].filter(([path]) => `${path}:`.startsWith(`${this.#path}:`));
    const outcomes = lanes.map(([, lane]) => {
      const outcome = lane.outcome();
      lane.rejectWaiters(closedError(), (owner) => (owner as SharedLimit).#isClosed());
      return outcome;
    });
    if (!this.#parent) this.#link.close();
    await Promise.all(outcomes);
  }

  #isClosed(): boolean {
    return this.#closed || (this.#parent !== undefined && this.#parent.#isClosed());
  }

  #lane(): Lane {
    if (this.#isClosed()) throw closedError();
    return this.#link.lane(this.#path);
  }
}

function checkWhenDown(
  whenDown: NonNullable<SharedLimitOptions['whenDown']>,
  shared: CheckedLimits,
): LinkOptions['whenDown'] {
  if (typeof whenDown !== 'object')
    return checkChoice('whenDown', whenDown, ['wait', 'reject'] as const);
  checkKeys('whenDown', whenDown, ['concurrency', 'rate']);
  const local = checkLimits(whenDown, 'whenDown.');
  checkLocalNames(local, shared);
  return local;
}

function closedError(): ClosedError {
  return new ClosedError('The shared limit is closed');
}
