import {
  checkDuration,
  checkFunction,
  checkInteger,
  checkKeys,
  checkWait,
  CircuitOpenError,
  type Deadline,
  Deadlines,
  Emitter,
  now,
  optional,
  WaitList,
  type WaitOptions,
} from '@weir/core';
import type { Call, CircuitState, Outcome, Period } from './periods.js';
import { CallTicket, type Recorder, type Ticket } from './ticket.js';
import { consecutive, toRules, type TripPolicy, type TripRules } from './trip-policy.js';

export interface CircuitBreakerOptions {
  /** When to open. Default: `consecutive(5)`. */
  trip?: TripPolicy | undefined;
  /**
   * Milliseconds to stay open. A function gets the openings since the breaker was last closed
   * (from 1) and the cooldown before this one (0 at first), so a `Backoff` fits. Default: 10,000.
   */
  cooldown?: number | ((timesOpened: number, previous: number) => number) | undefined;
  /** Calls admitted when half-open. All must succeed for the breaker to close. Default: 1. */
  probes?: number | undefined;
  /** Milliseconds until a silent probe's place goes to another call. Default: 30,000. */
  probeTimeout?: number | undefined;
  /** Return false for an error that is neither success nor failure. Default: all errors count. */
  isFailure?: ((error: unknown) => boolean) | undefined;
}

/** The counts of calls, and `opened`, are totals that `reset` leaves alone. */
export interface CircuitBreakerStats {
  state: CircuitState;
  /** Whether `isolate` is holding the breaker open. */
  isolated: boolean;
  succeeded: number;
  /** Includes calls that took longer than `slowAfter`. */
  failed: number;
  ignored: number;
  /** Calls that `run` or `tryAcquire` refused. */
  rejected: number;
  /** Changes of state to `'open'`. */
  opened: number;
}

export interface CircuitStateChange {
  readonly from: CircuitState;
  readonly to: CircuitState;
}

export interface CircuitBreakerEvents {
  state: CircuitStateChange;
}

/** What `run` does when a call's function ends. */
interface Reactions {
  readonly call: Call;
  readonly onValue: <T>(value: T) => T;
  readonly onError: (error: unknown) => never;
}

const DEFAULT_COOLDOWN = 10_000;
const OPTIONS = ['trip', 'cooldown', 'probes', 'probeTimeout', 'isFailure'];
const ALIASES = {
  resetTimeout: 'cooldown',
  halfOpenAfter: 'cooldown',
  timeout: 'probeTimeout',
  threshold: 'trip',
  failureThreshold: 'trip',
};

/**
 * Refuses calls to something that keeps failing, then lets a few through to see if it is back.
 *
 * The state follows from the clock whenever it is asked for. The one timer only asks on behalf of
 * listeners and `ready`, so nothing behaves differently when it is absent or late.
 */
export class CircuitBreaker {
  readonly #rules: TripRules;
  readonly #cooldown: (timesOpened: number, previous: number) => number;
  readonly #probes: number;
  readonly #probeTimeout: number;
  readonly #isFailure: ((error: unknown) => boolean) | undefined;

  readonly #totals = { succeeded: 0, failed: 0, ignored: 0, rejected: 0, opened: 0 };
  readonly #events = new Emitter<CircuitBreakerEvents>(['state']);
  readonly #waiters = new WaitList('the circuit to admit a call', { onLeave: () => this.#sync() });
  readonly #deadlines = new Deadlines();
  readonly #recorder: Recorder = {
    record: (call, outcome) => this.#record(call, outcome),
    recordError: (call, error) => this.#recordError(call, error),
  };

  #period: Period;
  #untimed: Call | undefined;
  #reactions: Reactions | undefined;
  #wakeUp: Deadline | undefined;
  #timesOpened = 0;
  #lastCooldown = 0;

  constructor(options: CircuitBreakerOptions = {}) {
    checkKeys('CircuitBreaker', options, OPTIONS, ALIASES);
    const { trip = consecutive(5), cooldown = DEFAULT_COOLDOWN } = options;
    const { probes = 1, probeTimeout = 30_000 } = options;
    this.#rules = toRules(trip);
    if (typeof cooldown !== 'function') checkDuration('cooldown', cooldown);
    this.#cooldown = typeof cooldown === 'function' ? cooldown : () => cooldown;
    this.#probes = checkInteger('probes', probes, 1);
    this.#probeTimeout = checkDuration('probeTimeout', probeTimeout);
    this.#isFailure = optional(checkFunction, 'isFailure', options.isFailure);
    this.#period = { state: 'closed', judge: this.#rules.newJudge() };
  }

  get state(): CircuitState {
    return this.#current().state;
  }

  /** How many calls would be admitted now: `Infinity` when closed, 0 when open. */
  get available(): number {
    return room(this.#current());
  }

  /** Milliseconds until the cooldown ends: `Infinity` when isolated, 0 unless open. */
  get retryAfter(): number {
    return cooldownLeft(this.#current());
  }

  /**
   * Calls `fn` and records how it went, or rejects with `CircuitOpenError`.
   *
   * Cancelling: once `fn` has started, this settles when `fn` does. A failure after `signal` has
   * aborted is not counted, unless the signal's reason is named `TimeoutError`.
   */
  run<T>(fn: () => T | PromiseLike<T>, options?: { signal?: AbortSignal | undefined }): Promise<T> {
    try {
      checkFunction('fn', fn);
      checkWait(options);
      const signal = options?.signal;
      const call = this.#admit();
      if (call === undefined) throw refusal(this.#period);
      const { onValue, onError } = this.#reactionsFor(call, signal);
      try {
        return Promise.resolve(fn()).then(onValue, onError);
      } catch (error) {
        return onError(error);
      }
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Admits a call that you make and report on yourself, or gives `undefined`. */
  tryAcquire(): Ticket | undefined {
    const call = this.#admit();
    return call && new CallTicket(this.#recorder, call);
  }

  /**
   * Resolves when a call would be admitted. It reserves nothing, so another may get there first.
   *
   * Cancelling: leaves nothing behind.
   */
  ready(options?: WaitOptions): Promise<void> {
    return new Promise((resolve, reject) => {
      checkWait(options);
      if (this.available > 0) return resolve();
      this.#waiters.add(resolve, reject, undefined, options);
      this.#sync();
    });
  }

  /** Holds the breaker open until `reset`. */
  isolate(): void {
    this.#current();
    this.#enter({ state: 'open', until: Infinity, isolated: true });
  }

  /** Closes the breaker, and forgets past failures and the calls still running. */
  reset(): void {
    this.#current();
    this.#close();
  }

  stats(): CircuitBreakerStats {
    const period = this.#current();
    const isolated = period.state === 'open' && period.isolated;
    return { state: period.state, isolated, ...this.#totals };
  }

  /** Returns the function that unsubscribes. */
  on<N extends keyof CircuitBreakerEvents>(
    name: N,
    listener: (event: CircuitBreakerEvents[N]) => void,
  ): () => void {
    // A cooldown that ended before this listener came is not news to it.
    this.#current();
    const unsubscribe = this.#events.on(name, listener);
    this.#sync();
    return () => {
      unsubscribe();
      this.#sync();
    };
  }

  /** The period, once the time that has passed is accounted for. */
  #current(): Period {
    const period = this.#period;
    if (period.state === 'closed') return period;
    const time = now();
    if (period.state === 'half-open') {
      for (const probe of period.probing) {
        if (time < probe.startedAt + this.#probeTimeout) break;
        period.probing.delete(probe);
        this.#sync();
      }
    } else if (time >= period.until) {
      this.#enter({ state: 'half-open', probing: new Set(), successesNeeded: this.#probes });
    }
    return this.#period;
  }

  #admit(): Call | undefined {
    const period = this.#current();
    if (period.state === 'closed') {
      if (this.#rules.slowAfter !== Infinity) return { period, startedAt: now() };
      // Nothing tells untimed calls of one period apart, so they share a record and its reactions.
      if (this.#untimed?.period !== period) this.#untimed = { period, startedAt: 0 };
      return this.#untimed;
    }
    if (period.state === 'open' || room(period) === 0) {
      this.#totals.rejected++;
      return undefined;
    }
    const probe = { period, startedAt: now() };
    period.probing.add(probe);
    return probe;
  }

  #reactionsFor(call: Call, signal: AbortSignal | undefined): Reactions {
    if (signal !== undefined) return this.#newReactions(call, signal);
    if (this.#reactions?.call !== call) this.#reactions = this.#newReactions(call, undefined);
    return this.#reactions;
  }

  #newReactions(call: Call, signal: AbortSignal | undefined): Reactions {
    return {
      call,
      onValue: (value) => {
        this.#record(call, 'succeeded');
        return value;
      },
      onError: (error) => {
        if (isCancelled(signal)) this.#record(call, 'ignored');
        else this.#recordError(call, error);
        throw error;
      },
    };
  }

  #recordError(call: Call, error: unknown): void {
    const isFailure = this.#isFailure;
    let outcome: Outcome = 'ignored';
    try {
      if (isFailure === undefined || isFailure(error)) outcome = 'failed';
    } finally {
      this.#record(call, outcome);
    }
  }

  #record(call: Call, outcome: Outcome): void {
    if (outcome === 'succeeded' && this.#wasSlow(call)) outcome = 'failed';
    this.#totals[outcome]++;
    const { period } = call;
    if (period !== this.#period) return;
    if (period.state === 'closed') {
      if (outcome !== 'ignored' && period.judge(outcome === 'failed')) this.#trip();
    } else if (period.state === 'half-open') {
      period.probing.delete(call);
      if (outcome === 'failed') this.#trip();
      else if (outcome === 'succeeded' && --period.successesNeeded === 0) this.#close();
      else this.#sync();
    }
  }

  #wasSlow(call: Call): boolean {
    const { slowAfter } = this.#rules;
    return slowAfter !== Infinity && now() - call.startedAt > slowAfter;
  }

  #trip(): void {
    const tripped = this.#period;
    const nextCooldown = this.#cooldown;
    // A faulty `cooldown` function fails the call, but must not leave the service unprotected.
    let cooldown = this.#lastCooldown || DEFAULT_COOLDOWN;
    try {
      cooldown = checkDuration('cooldown()', nextCooldown(++this.#timesOpened, this.#lastCooldown));
    } finally {
      // That function may itself have called `isolate` or `reset`.
      if (this.#period === tripped) {
        this.#lastCooldown = cooldown;
        this.#enter({ state: 'open', until: now() + cooldown, isolated: false });
      }
    }
  }

  #close(): void {
    this.#timesOpened = this.#lastCooldown = 0;
    this.#enter({ state: 'closed', judge: this.#rules.newJudge() });
  }

  #enter(period: Period): void {
    const change = { from: this.#period.state, to: period.state };
    this.#period = period;
    this.#sync();
    if (change.from === change.to) return;
    if (change.to === 'open') this.#totals.opened++;
    this.#events.emitInOrder('state', change);
  }

  /** Lets the waiters go if there is room, and sets the timer for whoever still needs one. */
  #sync(): void {
    const period = this.#period;
    if (room(period) > 0) this.#waiters.resolveAll();
    this.#deadlines.cancel(this.#wakeUp);
    const awaited = this.#waiters.size > 0;
    let due = Infinity;
    if (period.state === 'open' && (awaited || this.#events.active)) due = period.until;
    if (period.state === 'half-open' && awaited) {
      const [oldest] = period.probing;
      due = oldest!.startedAt + this.#probeTimeout;
    }
    this.#wakeUp = this.#deadlines.set(Math.max(0, due - now()), () => {
      this.#current();
      this.#sync();
    });
    this.#deadlines.hold(this.#wakeUp, awaited);
  }
}

function room(period: Period): number {
  if (period.state !== 'half-open') return period.state === 'closed' ? Infinity : 0;
  // A late success can leave more probes running than are still needed.
  return Math.max(0, period.successesNeeded - period.probing.size);
}

function cooldownLeft(period: Period): number {
  return period.state === 'open' ? Math.max(0, Math.ceil(period.until - now())) : 0;
}

function refusal(period: Period): CircuitOpenError {
  const retryAfter = cooldownLeft(period);
  let state = 'half-open, and its probes are taken';
  if (period.state === 'open')
    state = period.isolated ? 'isolated' : `open for another ${retryAfter} ms`;
  return new CircuitOpenError(`The circuit is ${state}`, { retryAfter });
}

/** A caller that gives up says nothing about the service, unless it gave up because of time. */
function isCancelled(signal: AbortSignal | undefined): boolean {
  return !!signal?.aborted && (signal.reason as Partial<Error> | null)?.name !== 'TimeoutError';
}
