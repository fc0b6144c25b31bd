import { type Distribution, distributions, type Random } from './distributions.js';

export interface Conditions {
  slots: number;
  /** The mean time that a call holds a slot, in milliseconds. */
  serviceTime: number;
  /** Default: 'uniform'. */
  distribution?: Distribution;
  /** How many calls may wait for a slot; the rest are refused. Default: `Infinity`. */
  backlog?: number;
  /** Milliseconds until a refusal arrives. Default: 0. */
  refusalTime?: number;
  /** The share of calls that fail whatever the load. Default: 0. */
  failureRate?: number;
  /** Whether those fail at once, and not after being served. Default: false. */
  failFast?: boolean;
}

export type Reply = 'served' | 'refused' | 'failed';

/** What a service did between two readings. */
export interface Reading {
  /** The share of slots that were busy. */
  use: number;
  /** The mean time from call to answer, over the mean time in a slot. */
  latency: number;
  /** The share of calls that were refused. */
  refused: number;
}

export interface Clock {
  readonly now: number;
  after(delay: number, action: () => void): void;
}

/** A service with a fixed number of slots and a line for them, on a real or a virtual clock. */
export class Service {
  readonly #clock: Clock;
  readonly #random: Random;
  readonly #line: (() => void)[] = [];
  #conditions: Conditions;
  #busy = 0;
  #meteredAt: number;
  #totals = emptyTotals();

  constructor(conditions: Conditions, clock: Clock, random: Random) {
    this.#conditions = conditions;
    this.#clock = clock;
    this.#random = random;
    this.#meteredAt = clock.now;
  }

  change(conditions: Conditions): void {
    this.#meter();
    this.#conditions = conditions;
    this.#admit();
  }

  call(reply: (reply: Reply) => void): void {
    const { slots, backlog = Infinity, refusalTime = 0 } = this.#conditions;
    const { failureRate = 0, failFast = false } = this.#conditions;
    const fails = this.#random() < failureRate;
    this.#totals.calls++;
    if (fails && failFast) return this.#clock.after(0, () => reply('failed'));
    if (this.#busy + this.#line.length >= slots + backlog) {
      this.#totals.refusals++;
      return this.#clock.after(refusalTime, () => reply('refused'));
    }
    const calledAt = this.#clock.now;
    this.#line.push(() => this.#serve(calledAt, () => reply(fails ? 'failed' : 'served')));
    this.#admit();
  }

  /** What has happened since the last reading. */
  read(): Reading {
    this.#meter();
    const { calls, refusals, busyTime, slotTime, inSlot, inLine } = this.#totals;
    this.#totals = emptyTotals();
    return { use: busyTime / slotTime, latency: 1 + inLine / inSlot, refused: refusals / calls };
  }

  #admit(): void {
    while (this.#busy < this.#conditions.slots && this.#line.length > 0) this.#line.shift()!();
  }

  #serve(calledAt: number, done: () => void): void {
    const { serviceTime, distribution = 'uniform' } = this.#conditions;
    const startedAt = this.#clock.now;
    this.#meter();
    this.#busy++;
    this.#clock.after(serviceTime * distributions[distribution](this.#random), () => {
      this.#meter();
      this.#busy--;
      this.#totals.inLine += startedAt - calledAt;
      this.#totals.inSlot += this.#clock.now - startedAt;
      this.#admit();
      done();
    });
  }

  #meter(): void {
    const { now } = this.#clock;
    const { slots } = this.#conditions;
    this.#totals.busyTime += Math.min(this.#busy, slots) * (now - this.#meteredAt);
    this.#totals.slotTime += slots * (now - this.#meteredAt);
    this.#meteredAt = now;
  }
}

function emptyTotals(): Record<
  'calls' | 'refusals' | 'busyTime' | 'slotTime' | 'inSlot' | 'inLine',
  number
> {
  return { calls: 0, refusals: 0, busyTime: 0, slotTime: 0, inSlot: 0, inLine: 0 };
}
