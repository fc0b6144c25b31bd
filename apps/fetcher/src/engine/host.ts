import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
import { adaptive, type KeyOptions, type ScaleEvent } from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { exponential, retryAfterOf, RetryBudget } from '@weir/retry';
import { BusyError, describeError, isThrottle, MAX_RETRY_AFTER } from '../http/failures.js';

export interface HostSettings {
  concurrency: number | 'auto';
  /** The most requests at once. */
  perHost: number;
  /** The most requests a second, or `Infinity`. */
  rate: number;
  /** How long URLs wait for a host that only fails. One that throttles gets three times this. */
  patience: number;
}

/** Under `auto`, a host starts with this many requests at once, and earns more. */
const AUTO_START = 4;
/** A host may refuse some URLs at any pace. Below this one, `Retry-After` alone sets the waits. */
const MIN_PACE = 5;
const trip = consecutive(5);
const cooldown = exponential({ initial: 250, max: 3000, jitter: 'none' });

/** One host's limits, which the pool enforces, and whether the host is still worth waiting for. */
export class Host {
  readonly limits: KeyOptions;
  readonly breaker = new CircuitBreaker({ trip, cooldown, isFailure: (e) => this.#counts(e) });
  readonly budget = new RetryBudget({ ratio: 0.2, minPerSecond: 50 });
  /** What its `adaptive()` last decided. */
  scale: Pick<ScaleEvent, 'limit' | 'pace' | 'reason'>;
  /** From a stalled body until the next whole one, good headers prove nothing. */
  stallsBodies = false;
  /** What has gone wrong since the last good answer. */
  #trouble: { since: number; latest: unknown } | undefined;

  constructor(
    readonly origin: string,
    private readonly settings: HostSettings,
  ) {
    const { concurrency, perHost, rate } = settings;
    const initial = Math.min(perHost, concurrency === 'auto' ? AUTO_START : concurrency);
    this.scale = { limit: initial };
    this.limits = {
      maxWorkers: perHost,
      scaling: adaptive({ initial, minPace: MIN_PACE, isOverload: (e) => retryAfterOf(e) !== 0 }),
      rateLimit: rate < Infinity ? new RateLimiter({ limit: 1, interval: 1000 / rate }) : undefined,
      breaker: this.breaker,
      whenOpen: 'hold',
    };
  }

  get givenUp(): boolean {
    return this.breaker.state !== 'closed' && this.#troubledFor() >= this.settings.patience;
  }

  /** What to fail a URL with, in place of keeping it waiting for the breaker. */
  get refusal(): Error | undefined {
    const latest = this.#trouble?.latest;
    if (!this.givenUp || this.breaker.available > 0 || isErrorPage(latest)) return undefined;
    return new Error(`Gave up on ${this.origin}: ${describeError(latest)}`);
  }

  noteAnswer(): void {
    this.#trouble = undefined;
    this.stallsBodies = false;
  }

  noteFailure(error: unknown): void {
    this.#trouble = { since: this.#trouble?.since ?? performance.now(), latest: error };
    if (!isThrottle(error)) return;
    if (error.retryAfter! > MAX_RETRY_AFTER || this.#troubledFor() >= 3 * this.settings.patience) {
      error.stopWaiting();
    }
  }

  #troubledFor(): number {
    return this.#trouble ? performance.now() - this.#trouble.since : 0;
  }

  #counts(error: unknown): boolean {
    // A host that throttles is alive: the pool pauses it, and its breaker stays out of it.
    if (isThrottle(error)) return !error.retryable;
    // The URLs tried so far may be at fault, so the breaker stays half-open for each of the rest.
    return !(this.givenUp && isErrorPage(error));
  }
}

function isErrorPage(error: unknown): boolean {
  return error instanceof BusyError && !isThrottle(error);
}
