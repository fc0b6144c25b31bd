import { CircuitBreaker, consecutive, type Ticket } from '@weir/circuit-breaker';
import { RateLimiter } from '@weir/rate-limiter';
import { exponential, RetryBudget } from '@weir/retry';
import { Mutex, type Permit } from '@weir/semaphore';
import { errors } from 'undici';
import { BusyError, describeError, isThrottle, MAX_RETRY_AFTER } from '../http/failures.js';
import { Share } from './share.js';

export interface HostSettings {
  /** Requests at once. */
  perHost: number;
  /** Requests a second, or `Infinity`. */
  rate: number;
  /** How long URLs wait for a host that only fails. One that throttles gets three times this. */
  patience: number;
}

/** Takes the news of how a request goes. Only the first verdict counts. */
export interface Report {
  /** Good headers arrived. That is usually a verdict, so that a long download is no long probe. */
  answered(): void;
  succeeded(): void;
  failed(failure: unknown): void;
}

const trip = consecutive(5);
const cooldown = exponential({ initial: 250, max: 3000, jitter: 'none' });

/** Decides when a request to one host may start, and when the host is no longer worth waiting for. */
export class Host {
  readonly origin: string;
  readonly breaker = new CircuitBreaker({ trip, cooldown });
  readonly budget = new RetryBudget({ ratio: 0.2, minPerSecond: 50 });
  readonly share: Share;
  readonly #limiter: RateLimiter;
  readonly #turn = new Mutex();
  /** The least time between two requests. */
  readonly #gap: number;
  readonly #patience: number;
  #pausedUntil = 0;
  /** From a stalled body until the next whole one, good headers prove nothing. */
  #stallsBodies = false;
  /** What has gone wrong since the last good answer. */
  #trouble: { since: number; latest: unknown } | undefined;

  constructor(origin: string, { perHost, rate, patience }: HostSettings) {
    this.origin = origin;
    this.share = new Share(perHost);
    this.#patience = patience;
    this.#gap = 1000 / rate;
    this.#limiter = new RateLimiter(
      rate === Infinity ? { limit: Infinity, interval: 1000 } : { limit: 1, interval: this.#gap },
    );
  }

  /** Whether a `Retry-After` is in force. */
  get paused(): boolean {
    return performance.now() < this.#pausedUntil;
  }

  get givenUp(): boolean {
    return this.breaker.state !== 'closed' && this.#troubledFor >= this.#patience;
  }

  /**
   * Waits for the breaker and the rate limit. Hold the permit until the request starts, or requests
   * that then wait for a worker would reach the host in a bunch.
   */
  async nextTurn(signal: AbortSignal): Promise<Permit> {
    const turn = await this.#turn.acquire({ signal });
    try {
      await this.#breakerReady(signal);
      await this.#limiter.acquire({ signal });
      return turn;
    } catch (error) {
      turn.release();
      throw error;
    }
  }

  /** Gives `undefined` if the host was paused, or its breaker opened, since `nextTurn`. */
  start(): Report | undefined {
    if (this.paused) return undefined;
    const ticket = this.breaker.tryAcquire();
    if (!ticket && !(this.givenUp && this.#stillAnswers)) return undefined;
    // The gap runs from the start, which may come well after the limiter's permit.
    this.#limiter.pauseFor(this.#gap);
    let judged = false;
    const report: Report = {
      answered: () => {
        if (!this.#stallsBodies) report.succeeded();
      },
      succeeded: () => {
        if (!judged) this.#succeed(ticket);
        judged = true;
      },
      failed: (failure) => {
        this.#stallsBodies ||= failure instanceof errors.BodyTimeoutError;
        if (!judged) this.#fail(ticket, failure);
        judged = true;
      },
    };
    return report;
  }

  get #troubledFor(): number {
    return this.#trouble ? performance.now() - this.#trouble.since : 0;
  }

  /** If it answers with errors, the URLs tried so far may be at fault, so the rest get one attempt. */
  get #stillAnswers(): boolean {
    const latest = this.#trouble?.latest;
    return latest instanceof BusyError && !isThrottle(latest);
  }

  async #breakerReady(signal: AbortSignal): Promise<void> {
    while (this.breaker.available === 0) {
      if (this.givenUp) {
        if (this.#stillAnswers) return;
        throw new Error(`Gave up on ${this.origin}: ${describeError(this.#trouble?.latest)}`);
      }
      const timeout = Math.max(1, this.#patience - this.#troubledFor);
      await this.breaker.ready({ signal, timeout }).catch(() => signal.throwIfAborted());
    }
  }

  #succeed(ticket: Ticket | undefined): void {
    this.#trouble = undefined;
    this.#stallsBodies = false;
    if (ticket) ticket.success();
    else this.breaker.reset();
  }

  #fail(ticket: Ticket | undefined, failure: unknown): void {
    this.#trouble = { since: this.#trouble?.since ?? performance.now(), latest: failure };
    if (!isThrottle(failure)) return ticket?.failure();

    const { retryAfter } = failure;
    failure.retryable = retryAfter <= MAX_RETRY_AFTER && this.#troubledFor < 3 * this.#patience;
    if (!failure.retryable) return ticket?.failure();
    // A host that throttles is alive, so it is paused, and its breaker is told that it works.
    ticket?.success();
    this.#pausedUntil = Math.max(this.#pausedUntil, performance.now() + retryAfter);
    this.#limiter.pauseFor(retryAfter);
  }
}
