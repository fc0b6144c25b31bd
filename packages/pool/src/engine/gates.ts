import { CircuitOpenError } from '@weir/core';
import type { PoolBreaker, PoolRateLimit } from '../api/options.js';
import type { Engine } from './engine.js';

export type Ticket = NonNullable<ReturnType<PoolBreaker['tryAcquire']>>;
export type Gate = 'breaker' | 'rate';

/** Stage 3: the breaker, then the rate limit. Nothing is taken from either until a job starts. */
export class Gates {
  readonly #engine: Engine;
  readonly #breaker: PoolBreaker | undefined;
  readonly #limiter: PoolRateLimit | undefined;
  readonly #holds: boolean;
  #wait: { gate: Gate; controller: AbortController } | undefined;
  /** Whether the limiter has just granted a start, which is good for this moment only. */
  granted = false;
  /** Why the limiter will never grant another. */
  #broken: { error: unknown } | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#breaker = engine.settings.breaker;
    this.#limiter = engine.settings.rateLimit;
    this.#holds = engine.settings.whenOpen === 'hold';
  }

  /** How many jobs could leave the queue now, to start or to be refused. */
  get available(): number {
    const admitted = this.#breaker?.available ?? Infinity;
    if (this.#broken || (admitted === 0 && !this.#holds)) return Infinity;
    return Math.min(admitted, (this.#limiter?.available ?? Infinity) + Number(this.granted));
  }

  /** Whether the next job must stay queued for the breaker's sake. */
  get holding(): boolean {
    return this.#holds && this.#breaker!.available === 0;
  }

  /** What the next attempt fails with, if it need not even wait for a worker. */
  refusal(): { error: unknown } | undefined {
    if (this.#holds || this.#breaker?.available !== 0) return this.#broken;
    const { retryAfter } = this.#breaker;
    return { error: new CircuitOpenError(undefined, { retryAfter }) };
  }

  /** Takes both permits, or neither and names the gate that is shut. */
  pass(): Ticket | Gate | undefined {
    const ticket = this.#breaker?.tryAcquire();
    if (this.#breaker && !ticket) return 'breaker';
    if (this.granted) this.granted = false;
    else if (this.#limiter && (this.#wait?.gate === 'rate' || !this.#limiter.tryAcquire())) {
      ticket?.ignore();
      return 'rate';
    }
    return ticket;
  }

  /** Waits at this gate and no other, so that no timer runs for a start that nobody wants. */
  waitAt(gate: Gate | undefined): void {
    if (this.#wait?.gate === gate) return;
    this.#wait?.controller.abort();
    this.#wait = undefined;
    if (!gate) return;

    const wait = (this.#wait = { gate, controller: new AbortController() });
    const { signal } = wait.controller;
    const resume = (granted: boolean): void => {
      if (this.#wait === wait) this.#wait = undefined;
      this.granted = granted;
      this.#engine.dispatcher.advance();
      this.granted = false;
    };
    // Standing in the limiter's line, rather than polling it, shares it fairly with other users.
    (gate === 'rate' ? this.#limiter!.acquire({ signal }) : this.#breaker!.ready({ signal })).then(
      () => resume(gate === 'rate'),
      (error: unknown) => {
        if (signal.aborted) return;
        this.#broken = { error };
        resume(false);
      },
    );
  }
}
