import {
  type CallKeys,
  checkDuration,
  checkFunction,
  checkWait,
  type Deadline,
  Deadlines,
  Emitter,
  now,
  WaitList,
  type WaitOptions,
} from '@weir/core';
import { type Call, newCall, type Outcome } from './call.js';
import type { CircuitBreakerEvents, CircuitBreakerStats, CircuitState } from './reports.js';
import {
  type CircuitBreakerOptions,
  DEFAULT_COOLDOWN,
  type Settings,
  toSettings,
} from './options.js';
import { cooldownLeft, freePlaces, type Period, refusal } from './periods.js';
import { type Ticket, ticketFor } from './ticket.js';

const RUN_KEYS: CallKeys = { known: ['signal'], aliases: { abortSignal: 'signal' } };

/**
 * Refuses calls to something that keeps failing, then lets a few through to see if it is back.
 *
 * The state follows from the clock whenever it is asked for. The one timer only asks on behalf of
 * listeners and `ready`, so nothing behaves differently when it is absent or late.
 */
export class CircuitBreaker {
  readonly #settings: Settings;
  readonly #totals = { succeeded: 0, failed: 0, ignored: 0, rejected: 0, opened: 0 };
  readonly #events = new Emitter<CircuitBreakerEvents>(['state']);
  readonly #waiters = new WaitList('the circuit to admit a call', () => this.#wakeWaiters());
  readonly #deadlines = new Deadlines();
  #period: Period;
  #wakeUp: Deadline | undefined;
  #timesOpened = 0;
  #lastCooldown = 0;

  constructor(options: CircuitBreakerOptions = {}) {
    this.#settings = toSettings(options);
    this.#period = { state: 'closed', judge: this.#settings.trip.newJudge() };
  }

  get state(): CircuitState {
    return this.#catchUp().state;
  }

  /** How many calls would be admitted now: `Infinity` when closed, 0 when open. */
  get available(): number {
    return freePlaces(this.#catchUp());
  }

  /** Milliseconds until the cooldown ends: `Infinity` when isolated, 0 unless open. */
  get retryAfter(): number {
    return cooldownLeft(this.#catchUp());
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
      checkWait(options, RUN_KEYS);
      const call = this.#admit(options?.signal);
      if (call === undefined) throw refusal(this.#period);
      try {
        return Promise.resolve(fn()).then(call.success, call.failAndRethrow) as Promise<T>;
      } catch (error) {
        return call.failAndRethrow(error);
      }
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Admits a call that you make and report on yourself, or gives `undefined`. */
  tryAcquire(): Ticket | undefined {
    const call = this.#admit();
    return call && ticketFor(call);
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
      this.#wakeWaiters();
    });
  }

  /** Holds the breaker open until `reset`. */
  isolate(): void {
    this.#catchUp();
    this.#enter({ state: 'open', until: Infinity, isolated: true });
  }

  /** Closes the breaker, and forgets past failures and the calls still running. */
  reset(): void {
    this.#catchUp();
    this.#close();
  }

  stats(): CircuitBreakerStats {
    const period = this.#catchUp();
    const isolated = period.state === 'open' && period.isolated;
    return { state: period.state, isolated, ...this.#totals };
  }

  /** Returns the function that unsubscribes. */
  on<N extends keyof CircuitBreakerEvents>(
    name: N,
    listener: (event: CircuitBreakerEvents[N]) => void,
  ): () => void {
    // A cooldown that ended before this listener came is not news to it.
    this.#catchUp();
    const unsubscribe = this.#events.on(name, listener);
    this.#wakeWaiters();
    return () => {
      unsubscribe();
      this.#wakeWaiters();
    };
  }

  /** Ends a cooldown or a probe whose time is up, and gives the period that is then current. */
  #catchUp(): Period {
    const period = this.#period;
    if (period.state === 'closed') return period;
    if (period.state === 'half-open') {
      for (const [probe, until] of period.probing) {
        if (now() < until) break;
        period.probing.delete(probe);
        this.#wakeWaiters();
      }
    } else if (now() >= period.until) {
      this.#enter({
        state: 'half-open',
        probing: new Map(),
        successesNeeded: this.#settings.probes,
      });
    }
    return this.#period;
  }

  #admit(signal?: AbortSignal): Call | undefined {
    const period = this.#catchUp();
    if (period.state === 'closed' && !signal && this.#settings.trip.slowAfter === Infinity) {
      return (period.sharedCall ??= this.#newCall(period));
    }
    if (freePlaces(period) > 0) return this.#newCall(period, signal);
    this.#totals.rejected++;
    return undefined;
  }

  #newCall(period: Period, signal?: AbortSignal): Call {
    const call = newCall(this.#settings, signal, (outcome) => this.#record(period, call, outcome));
    if (period.state === 'half-open') period.probing.set(call, now() + this.#settings.probeTimeout);
    return call;
  }

  #record(period: Period, call: Call, outcome: Outcome): void {
    this.#totals[outcome]++;
    if (period !== this.#period) return;
    if (period.state === 'closed') {
      if (outcome !== 'ignored' && period.judge(outcome === 'failed')) this.#trip(period);
    } else if (period.state === 'half-open') {
      period.probing.delete(call);
      if (outcome === 'failed') this.#trip(period);
      else if (outcome === 'succeeded' && --period.successesNeeded === 0) this.#close();
      else this.#wakeWaiters();
    }
  }

  #trip(period: Period): void {
    const { cooldown } = this.#settings;
    // A faulty `cooldown` function fails the call, but must not leave the service unprotected.
    let duration = this.#lastCooldown || DEFAULT_COOLDOWN;
    try {
      duration = checkDuration(
        'cooldown()',
        typeof cooldown === 'function'
          ? cooldown(++this.#timesOpened, this.#lastCooldown)
          : cooldown,
      );
    } finally {
      // That function may itself have called `isolate` or `reset`.
      if (period === this.#period) {
        this.#lastCooldown = duration;
        this.#enter({ state: 'open', until: now() + duration, isolated: false });
      }
    }
  }

  #close(): void {
    this.#timesOpened = this.#lastCooldown = 0;
    this.#enter({ state: 'closed', judge: this.#settings.trip.newJudge() });
  }

  #enter(period: Period): void {
    const from = this.#period.state;
    const to = period.state;
    this.#period = period;
    this.#wakeWaiters();
    if (from === to) return;
    if (to === 'open') this.#totals.opened++;
    this.#events.emit('state', { from, to }, true);
  }

  /** Lets the waiters go if there is room, and sets the timer for whoever still needs one. */
  #wakeWaiters(): void {
    const period = this.#period;
    if (freePlaces(period) > 0) this.#waiters.resolveAll();
    this.#deadlines.cancel(this.#wakeUp);
    const awaited = this.#waiters.size > 0;
    let due = Infinity;
    if (period.state === 'open' && (awaited || this.#events.size > 0)) due = period.until;
    if (period.state === 'half-open' && awaited) {
      // The oldest probe is the first to time out, which frees its place.
      due = period.probing.values().next().value ?? Infinity;
    }
    this.#wakeUp = this.#deadlines.set(due - now(), () => {
      this.#catchUp();
      this.#wakeWaiters();
    });
    this.#deadlines.hold(awaited);
  }
}
