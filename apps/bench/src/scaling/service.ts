import { PriorityQueue } from '@weir/priority-queue';
import { type Distribution, distributions, type Random } from './distributions.js';
import { type Quota, QuotaMeter } from './quota.js';

export interface Conditions {
  slots: number;
  /** The mean time that a call holds a slot, in milliseconds. */
  serviceTime: number;
  /** Default: 'uniform'. */
  distribution?: Distribution | ((random: Random) => number);
  /** How many calls may wait for a slot; the rest are refused. Default: `Infinity`. */
  backlog?: number;
  /** The status that those are refused with. Default: 503. */
  refusalStatus?: number;
  /** Milliseconds until a refusal arrives. Default: 0. */
  refusalTime?: number;
  /** The share of calls that fail whatever the load. Default: 0. */
  failureRate?: number;
  /** The status that those fail with. Default: 500. */
  failureStatus?: number;
  /** Whether those fail as fast as a refusal, and not after being served. Default: false. */
  failFast?: boolean;
  quota?: Quota;
  /** This `share` of calls need no slot, and take `time` milliseconds. */
  cache?: { share: number; time: number };
  /** Milliseconds that every answer spends on its way back. Default: 0. */
  network?: number;
  /**
   * Makes the slots a CPU that all calls share, in place of a line. Past `slots` calls, its
   * throughput falls as this power of their number: 0 keeps it level.
   */
  contention?: number;
}

export type Reply = 'served' | 'refused' | 'failed';

/** What a client would throw. */
export interface Failure {
  status: number;
  retryAfter?: number | undefined;
}

/** What a service did between two readings. */
export interface Reading {
  /** The share of its slots, or of its quota, that was put to use. */
  use: number;
  /** The mean time from call to answer, over what it would be with no other load. */
  latency: number;
  /** The share of calls that were refused. */
  refused: number;
}

export interface Clock {
  readonly now: number;
  after(delay: number, action: () => void): void;
}

/** A service with a fixed number of slots, on a real or a virtual clock. */
export class Service {
  readonly #clock: Clock;
  readonly #random: Random;
  readonly #quota = new QuotaMeter();
  readonly #line: (() => void)[] = [];
  /** Calls on a shared CPU. Each ends when `#progress`, the work done for every call, is `endsAt`. */
  readonly #sharing = new PriorityQueue<{ endsAt: number; done: () => void }>({
    agingInterval: Infinity,
  });
  #progress = 0;
  #forecasts = 0;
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

  call(reply: (reply: Reply, failure?: Failure) => void): void {
    const { cache, network = 0, contention, refusalTime = 0 } = this.#conditions;
    const { failureRate = 0, failureStatus: status = 500, failFast } = this.#conditions;
    const fails = this.#random() < failureRate;
    const answer = (): void => (fails ? reply('failed', { status }) : reply('served'));
    this.#totals.calls++;
    if (fails && failFast) return this.#clock.after(refusalTime, answer);
    const refusal = this.#refusal();
    if (refusal) {
      this.#totals.refusals++;
      return this.#clock.after(refusalTime, () => reply('refused', refusal));
    }

    const calledAt = this.#clock.now;
    const finish = (work: number): void => {
      this.#totals.unloadedTime += work + network;
      this.#totals.time += this.#clock.now - calledAt + network;
      if (network > 0) this.#clock.after(network, answer);
      else answer();
    };
    if (cache && this.#random() < cache.share) {
      this.#clock.after(cache.time, () => finish(cache.time));
    } else if (contention === undefined) {
      this.#line.push(() => this.#serve(finish));
      this.#admit();
    } else this.#share(finish);
  }

  /** What has happened since the last reading. */
  read(): Reading {
    this.#meter();
    const { calls, refusals, busyTime, slotTime, allowed, time, unloadedTime } = this.#totals;
    this.#totals = emptyTotals();
    return {
      use: allowed > 0 ? (calls - refusals) / allowed : busyTime / slotTime,
      latency: time / unloadedTime,
      refused: refusals / calls,
    };
  }

  #refusal(): Failure | undefined {
    const { slots, backlog = Infinity, refusalStatus = 503, quota } = this.#conditions;
    if (this.#busy + this.#line.length >= slots + backlog) return { status: refusalStatus };
    const wait = quota && this.#quota.take(quota, this.#clock.now);
    if (!wait) return undefined;
    const retryAfter = quota.hint ? 1000 * Math.ceil(wait / 1000) : undefined;
    return { status: quota.status ?? 429, retryAfter };
  }

  #drawWork(): number {
    const { serviceTime, distribution = 'uniform' } = this.#conditions;
    const draw = typeof distribution === 'string' ? distributions[distribution] : distribution;
    return serviceTime * draw(this.#random);
  }

  #admit(): void {
    while (this.#busy < this.#conditions.slots && this.#line.length > 0) this.#line.shift()!();
  }

  #serve(finish: (work: number) => void): void {
    const work = this.#drawWork();
    this.#occupy(1);
    this.#clock.after(work, () => {
      this.#occupy(-1);
      this.#admit();
      finish(work);
    });
  }

  #share(finish: (work: number) => void): void {
    const work = this.#drawWork();
    this.#occupy(1);
    const endsAt = this.#progress + work;
    this.#sharing.push({ endsAt, done: () => finish(work) }, -endsAt);
    this.#forecast();
  }

  /** Plans the end of the next call on the CPU. Any arrival makes the plan before it void. */
  #forecast(): void {
    const forecast = ++this.#forecasts;
    const next = this.#sharing.peek();
    if (!next) return;
    this.#clock.after(Math.max(0, next.endsAt - this.#progress) / this.#speed(), () => {
      if (forecast !== this.#forecasts) return;
      this.#occupy(-1);
      this.#sharing.pop();
      this.#forecast();
      next.done();
    });
  }

  /** The share of a slot that each running call gets. */
  #speed(): number {
    const { slots, contention = 0 } = this.#conditions;
    return this.#busy <= slots ? 1 : (slots / this.#busy) ** (1 + contention);
  }

  #occupy(change: number): void {
    this.#meter();
    this.#busy += change;
  }

  #meter(): void {
    const { slots, quota } = this.#conditions;
    const elapsed = this.#clock.now - this.#meteredAt;
    const progress = elapsed * this.#speed();
    this.#meteredAt = this.#clock.now;
    this.#progress += progress;
    this.#totals.busyTime += this.#busy * progress;
    this.#totals.slotTime += slots * elapsed;
    this.#totals.allowed += ((quota?.rate ?? 0) * elapsed) / 1000;
  }
}

function emptyTotals(): Record<
  'calls' | 'refusals' | 'busyTime' | 'slotTime' | 'allowed' | 'time' | 'unloadedTime',
  number
> {
  return { calls: 0, refusals: 0, busyTime: 0, slotTime: 0, allowed: 0, time: 0, unloadedTime: 0 };
}
