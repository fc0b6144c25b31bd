import {
  captureContext,
  checkBoolean,
  checkDuration,
  checkFunction,
  checkInteger,
  checkInterval,
  checkKeys,
  checkLimit,
  checkWait,
  ClosedError,
  type Deadline,
  Deadlines,
  IN_WORKERD,
  invalid,
  nodesOf,
  now,
  runInContext,
  waitKeys,
  WaitList,
  type WaitOptions,
} from '@weir/core';
import type { Allowance } from './allowance.js';
import { RollingWindow } from './rolling-window.js';
import { SpreadWindow } from './spread-window.js';
import { TokenBucket } from './token-bucket.js';

export interface RateLimiterOptions {
  /** The most starts, by weight, that any rolling interval may hold. An integer, or `Infinity`. */
  limit: number;
  /** The length of that interval, in milliseconds. */
  interval: number;
  /** Space starts `interval / limit` apart, in place of allowing a burst. Default: false. */
  spread?: boolean | undefined;
  /**
   * Makes this a token bucket, which holds `burst`, starts full and refills by `limit` each
   * `interval`. An integer. Not together with `spread`.
   */
  burst?: number | undefined;
}

export interface RateLimiterAcquireOptions extends WaitOptions {
  /**
   * How many starts this one counts as: an integer from 1 (from 0 for `reserve`), and at most the
   * `burst` if there is one, else the limit. Default: 1.
   */
  weight?: number | undefined;
}

/** A start whose weight was an estimate. If it is never charged, the estimate stands. */
export interface Reservation {
  /**
   * Gives the true weight, an integer from 0. Only the first call counts. Less frees the difference
   * at once, unless the start no longer counts. More is a debt that later callers wait out.
   */
  charge(weight: number): void;
}

const OPTIONS = ['limit', 'interval', 'spread', 'burst'];
const ALIASES = {
  intervalCap: 'limit',
  tokensPerInterval: 'limit',
  max: 'limit',
  duration: 'interval',
  window: 'interval',
  bucketSize: 'burst',
  capacity: 'burst',
};
const CALL_KEYS = /* @__PURE__ */ waitKeys(['weight'], { cost: 'weight', tokens: 'weight' });

/**
 * Holds every rolling `interval` to at most `limit` starts, or with `burst` is a token bucket.
 * Callers are served in arrival order.
 */
export class RateLimiter {
  readonly #allowance: Allowance;
  readonly #burst: number | undefined;
  /** Each waiter carries its weight. */
  readonly #line = new WaitList<void, number>('the rate limit', () => this.#serve());
  readonly #deadlines = new Deadlines();
  #wakeUp: Deadline | undefined;
  #limit: number;
  /** No waiter weighs more than this, which spares most changes of limit a walk of the line. */
  #heaviest = 0;
  #pausedUntil = -Infinity;
  #serving = false;
  #closed = false;

  constructor(options: RateLimiterOptions) {
    checkKeys('RateLimiter', options, OPTIONS, ALIASES);
    const { limit, interval, spread = false, burst } = options;
    this.#limit = checkLimit('limit', limit, 1);
    checkInterval('interval', interval);
    checkBoolean('spread', spread);
    if (burst === undefined) {
      this.#allowance = new (spread ? SpreadWindow : RollingWindow)(limit, interval);
    } else {
      this.#burst = checkInteger('burst', burst, 1);
      if (spread) throw new TypeError('burst and spread cannot be used together');
      this.#allowance = new TokenBucket(limit, interval, burst);
    }
  }

  /**
   * Writable. Starts already made count against a new limit, and waiters too heavy for it get a
   * `RangeError`. With `burst`, it changes only how fast the bucket refills from now on.
   */
  get limit(): number {
    return this.#limit;
  }

  set limit(limit: number) {
    this.#limit = checkLimit('limit', limit, 1);
    this.#allowance.setLimit(limit, now());
    if (this.#burst === undefined && limit < this.#heaviest) {
      this.#heaviest = limit;
      for (const waiter of nodesOf(this.#line.waiters)) {
        if (waiter.data > limit) this.#line.reject(waiter, this.#tooHeavy(waiter.data));
      }
    }
    this.#serve();
  }

  /** The size of the token bucket, if this is one. */
  get burst(): number | undefined {
    return this.#burst;
  }

  /** How many starts of weight 1 `tryAcquire` would grant now, one after another. */
  get available(): number {
    const time = now();
    if (this.#closed || this.#line.size > 0 || time < this.#pausedUntil) return 0;
    return this.#allowance.available(time);
  }

  /** True when no start counts, nothing is owed, and there is no pause and no waiter. */
  get idle(): boolean {
    const time = now();
    return this.#line.size === 0 && time >= this.#pausedUntil && this.#allowance.isClear(time);
  }

  /** How many callers are in line. */
  get waiting(): number {
    return this.#line.size;
  }

  /**
   * Resolves when a start is allowed, and counts it. There is nothing to release.
   *
   * Cancelling: a caller that gives up has spent nothing, and those behind it move up at once.
   */
  acquire(options?: RateLimiterAcquireOptions): Promise<void> {
    return new Promise((resolve, reject) => {
      const weight = this.#checkCall(options, 1);
      if (this.#tryStart(weight)) resolve();
      else this.#wait(resolve, reject, weight, options);
    });
  }

  /** Counts a start if one is allowed now and nobody is waiting. */
  tryAcquire(weight = 1): boolean {
    return this.#tryStart(this.#checkWeight(weight, 1));
  }

  /**
   * As `acquire`, for a weight that can be corrected afterwards. A weight of 0 never waits.
   *
   * Cancelling: as for `acquire`.
   */
  reserve(options?: RateLimiterAcquireOptions): Promise<Reservation> {
    return new Promise((resolve, reject) => {
      const weight = this.#checkCall(options, 0);
      const grant = (): void => resolve(this.#reservationForLast(weight));
      if (this.#tryStart(weight)) grant();
      else this.#wait(grant, reject, weight, options);
    });
  }

  /** As `tryAcquire`, for a weight that can be corrected afterwards. 0 fails only after `close`. */
  tryReserve(weight = 1): Reservation | undefined {
    const started = this.#tryStart(this.#checkWeight(weight, 0));
    return started ? this.#reservationForLast(weight) : undefined;
  }

  /**
   * Calls `fn` when a start is allowed, which may be before `run` returns.
   *
   * Cancelling: as for `acquire`. Once `fn` has started, this settles when `fn` does.
   */
  run<T>(fn: () => T | PromiseLike<T>, options?: RateLimiterAcquireOptions): Promise<T> {
    return new Promise((resolve, reject) => {
      checkFunction('fn', fn);
      const weight = this.#checkCall(options, 1);
      // Even with no wait, so that a store that `fn` enters does not reach the caller.
      const context = captureContext();
      // Called at the grant, not a promise later, so that the time counted is the time it starts.
      const start = (): void => {
        try {
          runInContext(context, () => resolve(fn()), undefined);
        } catch (error) {
          reject(error);
        }
      };
      if (this.#tryStart(weight)) start();
      // Only a promise callback gets `fn` back into the request that called.
      else if (IN_WORKERD) resolve(this.acquire(options).then(() => fn()));
      else this.#wait(start, reject, weight, options);
    });
  }

  /** Allows no start for `ms` from now, as after a `Retry-After`. It never shortens a pause. */
  pauseFor(ms: number): void {
    this.#pausedUntil = Math.max(this.#pausedUntil, now() + checkDuration('ms', ms));
    this.#serve();
  }

  /** Waiters and later callers get `ClosedError`. What has started is not affected. */
  close(): void {
    this.#closed = true;
    this.#line.rejectAll(closedError());
    this.#serve();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    this.close();
    return Promise.resolve();
  }

  /** Gives the call's weight. */
  #checkCall(options: RateLimiterAcquireOptions | undefined, minWeight: number): number {
    checkWait(options, CALL_KEYS);
    if (this.#closed) throw closedError();
    return options?.weight === undefined ? 1 : this.#checkWeight(options.weight, minWeight);
  }

  #checkWeight(weight: number, min: number): number {
    checkInteger('weight', weight, min);
    if (weight > (this.#burst ?? this.#limit)) throw this.#tooHeavy(weight);
    return weight;
  }

  #tooHeavy(weight: number): Error {
    const most = this.#burst ? `burst of ${this.#burst}` : `limit of ${this.#limit}`;
    return invalid('weight', `at most the ${most}`, weight, 'number');
  }

  #tryStart(weight: number): boolean {
    if (this.#closed) return false;
    if (weight === 0) return true;
    if (this.#line.size > 0) {
      this.#deadlines.revive();
      return false;
    }
    const time = now();
    if (this.#blockedUntil(weight, time) > time) return false;
    this.#allowance.add(weight, time, time);
    return true;
  }

  /** A time before which this start is not allowed. If it is not after `time`, it is allowed. */
  #blockedUntil(weight: number, time: number): number {
    return Math.max(this.#allowance.blockedUntil(weight, time), this.#pausedUntil);
  }

  /** Must be called straight after the start is counted, before any other can be. */
  #reservationForLast(reserved: number): Reservation {
    const refund = reserved > 0 ? this.#allowance.refundForLast() : undefined;
    let charged = false;
    return {
      charge: (weight) => {
        checkInteger('weight', weight, 0);
        if (charged) return;
        charged = true;
        if (weight > reserved) this.#allowance.addDebt(weight - reserved, now());
        else if (weight < reserved) refund?.(reserved - weight, now());
        if (this.#line.size > 0) this.#serve();
      },
    };
  }

  #wait(
    grant: () => void,
    reject: (error: unknown) => void,
    weight: number,
    options: WaitOptions | undefined,
  ): void {
    this.#heaviest = Math.max(this.#heaviest, weight);
    this.#line.add(grant, reject, weight, options);
    if (this.#wakeUp === undefined) this.#serve();
  }

  /** Starts every waiter that may start, and sets the timer for the first that may not. */
  readonly #serve = (meantFor?: number): void => {
    // A function started below may call back in. The loop will see whatever it changed.
    if (this.#serving) return;
    this.#serving = true;
    this.#deadlines.cancel(this.#wakeUp);
    this.#wakeUp = undefined;
    for (let head = this.#line.peek(); head; head = this.#line.peek()) {
      const time = now();
      const due = this.#blockedUntil(head.data, time);
      // Stop at the first waiter that must wait: serving lighter ones past it would starve it.
      if (due > time) {
        this.#wakeUp = this.#deadlines.set(due - time, this.#serve, due);
        break;
      }
      this.#allowance.add(head.data, time, Math.min(meantFor ?? time, time));
      this.#line.resolve(head);
    }
    this.#serving = false;
  };
}

function closedError(): ClosedError {
  return new ClosedError('The rate limiter is closed');
}
