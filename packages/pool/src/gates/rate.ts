import { Alarm, now } from '@weir/core';
import type { PoolRateLimit } from '../api/options.js';
import type { Demand, Permit } from '../task/permit.js';
import { type RateName, weightIn } from './cost.js';
import type { Gate, GateOwner } from './gate.js';
import { Stock } from './stock.js';

/**
 * A refund goes to the next in the limiter's line, who may have no use for it either. Were each to
 * ask again at once, they would pass it round for ever, and never let the event loop turn.
 */
const REST_AFTER_REFUND = 1;

interface Reservation {
  charge(weight: number): void;
}

/** What a `RateLimiter` has beyond `PoolRateLimit`, which is all that a user's own must have. */
interface Weighted extends PoolRateLimit {
  readonly limit: number;
  readonly burst: number | undefined;
  readonly idle: boolean;
  readonly waiting: number;
  tryReserve(weight: number): Reservation | undefined;
  reserve(options: { weight: number; signal: AbortSignal }): Promise<Reservation>;
}

/**
 * Takes a task's cost from one rate limiter. While it is shut it stands in the limiter's line, which
 * shares the limiter fairly with its other users. A grant that cannot be used at once is refunded,
 * so several limiters are spent together or not at all.
 */
export class RateGate extends Stock<Reservation | undefined> implements Gate {
  readonly name = 'rate';
  readonly awaitsGrant = true;
  private readonly weighted: Weighted | undefined;
  /** The weight of the request or the grant in stock. */
  private weight = 1;
  private restsUntil = -Infinity;
  private alarm: Alarm | undefined = undefined;

  constructor(
    owner: GateOwner,
    private readonly rateName: RateName,
    private readonly limiter: PoolRateLimit,
  ) {
    super(owner);
    this.weighted = 'tryReserve' in limiter ? (limiter as Weighted) : undefined;
  }

  get source(): object {
    return this.limiter;
  }

  get record(): object | undefined {
    return (this.weighted?.idle ?? this.roomFor(1) > 0) ? undefined : this.limiter;
  }

  room(demand: Demand): number {
    return this.roomFor(this.weightOf(demand));
  }

  /** Gives the task's weight. */
  check(demand: Demand): number {
    const weight = this.weightOf(demand);
    if (weight > this.heaviest) throw this.tooHeavy(weight);
    return weight;
  }

  tryTake(demand: Demand): Permit | undefined {
    // The limit may have been lowered while the task waited.
    const weight = this.check(demand);
    if (weight === this.weight && this.grants.length > 0) {
      return this.permit(this.grants.pop(), weight);
    }
    if (this.weighted === undefined) {
      return weight === 0 || this.limiter.tryAcquire() ? this.permit(undefined, weight) : undefined;
    }
    const reservation = this.weighted.tryReserve(weight);
    return reservation && this.permit(reservation, weight);
  }

  want(count: number, demand: Demand | undefined): void {
    if (demand === undefined) this.reportFailure();
    // With no refund, a key that gave up each grant which found the pool full might never start.
    else if (this.weighted === undefined && this.grants.length > 0) return;
    if (count > 0 && this.weightOf(demand!) !== this.weight) {
      this.restock(0);
      this.weight = this.weightOf(demand!);
    }
    this.restock(Math.min(count, 1));
    if (count === 0 || !this.isEmpty) this.alarm?.stop();
    else (this.alarm ??= new Alarm(this.owner.deadlines, this.owner.wake)).setTo(this.restsUntil);
  }

  protected override get mayAsk(): boolean {
    return super.mayAsk && now() >= this.restsUntil;
  }

  protected ask(signal: AbortSignal): Promise<Reservation | undefined> {
    const { weight, weighted } = this;
    return weighted?.reserve({ weight, signal }) ?? (this.limiter.acquire({ signal }) as never);
  }

  protected giveBack(reservation: Reservation | undefined): void {
    if (this.weighted?.waiting) this.restsUntil = now() + REST_AFTER_REFUND;
    reservation?.charge(0);
    this.owner.wake();
  }

  private weightOf({ cost }: Demand): number {
    return weightIn(cost, this.rateName) ?? 1;
  }

  private get heaviest(): number {
    return this.weighted ? (this.weighted.burst ?? this.weighted.limit) : 1;
  }

  private roomFor(weight: number): number {
    // A task that is too heavy is let through to `tryTake`, to fail there.
    if (weight === 0 || weight > this.heaviest) return Infinity;
    try {
      if (this.failure !== undefined) return 1;
      const granted = weight === this.weight ? this.grants.length : 0;
      if (granted === 0 && this.requests.length > 0) return 0;
      const { available } = this.limiter;
      if (available === 0 || available >= weight) return granted + Math.floor(available / weight);
      // A limiter that spreads its starts offers one at a time, but of any weight.
      const trial = this.weighted?.tryReserve(weight);
      trial?.charge(0);
      return granted + (trial ? 1 : 0);
    } catch (error) {
      this.fail(error);
      return 1;
    }
  }

  private permit(reservation: Reservation | undefined, taken: number): Permit {
    return {
      undo: () => {
        if (reservation !== undefined) reservation.charge(0);
        else if (taken > 0) this.grants.push(undefined);
      },
      charge: (cost) => {
        const weight = weightIn(cost, this.rateName);
        if (weight === undefined) return;
        if (reservation !== undefined) reservation.charge(weight);
        else if (weight !== taken) throw this.tooHeavy(weight);
      },
    };
  }

  private tooHeavy(weight: number): Error {
    const cost = this.rateName === undefined ? 'cost' : `cost.${this.rateName}`;
    return this.weighted
      ? new RangeError(`${cost} must be at most the rate limit's ${this.heaviest}, got ${weight}`)
      : new TypeError(`A ${cost} of ${weight} needs a RateLimiter: this limiter has no weights`);
  }
}
