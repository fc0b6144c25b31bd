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
  invalid,
  nodesOf,
  now,
  runInContext,
  WaitList,
  type WaitOptions,
} from '@weir/core';
import { Pacer } from './pacer.js';
import { RollingWindow } from './rolling-window.js';

export interface RateLimiterOptions {
  /** The most starts, by weight, that any rolling interval may hold. An integer, or `Infinity`. */
  limit: number;
  /** The length of that interval, in milliseconds. */
  interval: number;
  /** Space starts `interval / limit` apart, in place of allowing a burst. Default: false. */
  spread?: boolean | undefined;
}

export interface RateLimiterAcquireOptions extends WaitOptions {
  /** How many starts this one counts as: an integer from 1 to the limit. Default: 1. */
  weight?: number | undefined;
}

const OPTIONS = ['limit', 'interval', 'spread'];
const ALIASES = {
  intervalCap: 'limit',
  tokensPerInterval: 'limit',
  max: 'limit',
  duration: 'interval',
  window: 'interval',
};

/** Holds every rolling `interval` to at most `limit` starts, and serves callers in arrival order. */
export class RateLimiter {
  readonly #window: RollingWindow;
  readonly #pacer: Pacer | undefined;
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
    const { limit, interval, spread = false } = options;
    this.#limit = checkLimit('limit', limit, 1);
    this.#window = new RollingWindow(checkInterval('interval', interval));
    this.#pacer = checkBoolean('spread', spread) ? new Pacer(interval) : undefined;
  }

  /**
   * Writable. Starts already made count against a new limit, and waiters too heavy for it get a
   * `RangeError`.
   */
  get limit(): number {
    return this.#limit;
  }

  set limit(limit: number) {
    this.#limit = checkLimit('limit', limit, 1);
    if (limit < this.#heaviest) {
      this.#heaviest = limit;
      for (const waiter of nodesOf(this.#line.waiters)) {
        if (waiter.data > limit) this.#line.reject(waiter, this.#tooHeavy(waiter.data));
      }
    }
    this.#serve();
  }

  /** How many starts of weight 1 `tryAcquire` would grant now, one after another. */
  get available(): number {
    const time = now();
    if (this.#closed || this.#line.size > 0 || time < this.#pausedUntil) return 0;
    const room = Math.max(0, this.#limit - this.#window.weightAt(time));
    return Math.min(room, this.#pacer?.available(this.#limit, time) ?? Infinity);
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
      const weight = this.#checkCall(options);
      if (this.#tryStart(weight)) resolve();
      else this.#wait(resolve, reject, weight, options);
    });
  }

  /** Counts a start if one is allowed now and nobody is waiting. */
  tryAcquire(weight = 1): boolean {
    return this.#tryStart(this.#checkWeight(weight));
  }

  /**
   * Calls `fn` when a start is allowed, which may be before `run` returns.
   *
   * Cancelling: as for `acquire`. Once `fn` has started, this settles when `fn` does.
   */
  run<T>(fn: () => T | PromiseLike<T>, options?: RateLimiterAcquireOptions): Promise<T> {
    return new Promise((resolve, reject) => {
      checkFunction('fn', fn);
      const weight = this.#checkCall(options);
      if (this.#tryStart(weight)) return resolve(fn());
      const context = captureContext();
      // Called at the grant, not a promise later, so that the time counted is the time it starts.
      const start = (): void => {
        try {
          resolve(fn());
        } catch (error) {
          reject(error);
        }
      };
      this.#wait(() => runInContext(context, start, undefined), reject, weight, options);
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
  #checkCall(options: RateLimiterAcquireOptions | undefined): number {
    checkWait(options);
    if (this.#closed) throw closedError();
    return options?.weight === undefined ? 1 : this.#checkWeight(options.weight);
  }

  #checkWeight(weight: number): number {
    if (checkInteger('weight', weight, 1) > this.#limit) throw this.#tooHeavy(weight);
    return weight;
  }

  #tooHeavy(weight: number): Error {
    return invalid('weight', `at most the limit of ${this.#limit}`, weight, 'number');
  }

  #tryStart(weight: number): boolean {
    if (this.#closed || this.#line.size > 0) return false;
    const time = now();
    if (this.#blockedUntil(weight, time) > time) return false;
    this.#count(weight, time, time);
    return true;
  }

  /** A time before which this start is not allowed. If it is not after `time`, it is allowed. */
  #blockedUntil(weight: number, time: number): number {
    const fits = this.#window.weightAt(time) + weight <= this.#limit;
    return Math.max(
      fits ? time : this.#window.nextExpiry,
      this.#pausedUntil,
      this.#pacer?.due(this.#limit) ?? time,
    );
  }

  #count(weight: number, time: number, meantFor: number): void {
    this.#window.add(weight, time);
    this.#pacer?.add(weight, this.#limit, time, meantFor);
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
      this.#count(head.data, time, Math.min(meantFor ?? time, time));
      this.#line.resolve(head);
    }
    this.#serving = false;
  };
}

function closedError(): ClosedError {
  return new ClosedError('The rate limiter is closed');
}
