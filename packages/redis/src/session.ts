import type { LazySignal } from '@weir/core';
import { encodeEntry } from './format.js';
import type { Costs } from './limits.js';
import type { Batch, Step } from './script/exchange.js';

/**
 * One process's stay in one limit: its places in line and its slots, all under one lease. It ends
 * when it has neither or the lease is lost, and is never revived.
 */
export class Session<Waiter> {
  readonly id: string;
  /** Those with a place in Redis's line, by their requests' ids, in order. */
  readonly placed = new Map<number, Waiter>();
  /** The signals of the permits that are held. */
  readonly held = new Set<LazySignal>();
  /** The batch that has been sent and not answered. It is sent as it is until it is answered. */
  unanswered: Batch | undefined;
  /** On this process's monotonic clock. */
  validUntil = Infinity;
  #steps: Step[] = [];
  #batches = 0;
  #since = 0;

  constructor(id: string) {
    this.id = id;
  }

  get hasNews(): boolean {
    return this.#steps.length > 0 || (this.placed.size === 0 && this.held.size === 0);
  }

  tell(what: 'want' | 'cancel' | 'release', id: number, costs: Costs): void {
    this.#steps.push([what, encodeEntry(this.id, id, costs)]);
  }

  /** Gathers what has been told since the last batch. */
  seal(charges: Step[], replaces: string | undefined): Batch {
    const number = ++this.#batches;
    // Redis keeps no trace of a batch that opens and ends a session, and would repeat its charges.
    const mayEnd = number > 1 || charges.length === 0;
    const last = mayEnd && this.placed.size === 0 && this.held.size === 0;
    const steps = charges.concat(this.#steps);
    this.#steps = [];
    return (this.unanswered = {
      session: this.id,
      number,
      steps,
      last,
      replaces,
      since: this.#since,
    });
  }

  answered(time: number): void {
    this.unanswered = undefined;
    this.#since = time;
  }
}
