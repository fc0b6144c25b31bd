import { type Unwatch, watchAbort } from '@weir/core';
import type { PoolSharedLimit } from '../api/options.js';
import type { Cost } from '../api/task.js';
import type { Demand, Permit } from '../task/permit.js';
import { type RateName, weightIn } from './cost.js';
import type { Gate, GateOwner } from './gate.js';
import { Stock } from './stock.js';

type Grant = Awaited<ReturnType<PoolSharedLimit['acquire']>>;

/** Keeps a local stock of permits from a limit that other processes share. */
export class SharedGate extends Stock<Grant> implements Gate {
  readonly name = 'shared';
  readonly awaitsGrant = true;
  readonly rateNames: RateName[];
  /** The cost that the requests and the grants in stock are for. */
  private cost: Cost | undefined = undefined;

  constructor(
    owner: GateOwner,
    private readonly limit: PoolSharedLimit,
  ) {
    super(owner);
    const rate = limit.rate as { limit?: unknown } | undefined;
    this.rateNames = typeof rate?.limit === 'number' ? [undefined] : Object.keys(rate ?? {});
  }

  /** Only asking can tell, so it counts as open until it has asked and is still waiting. */
  room(demand: Demand): number {
    if (this.requests.length === 0 || !this.isFor(demand)) return Infinity;
    return this.grants.length + (this.failure ? 1 : 0);
  }

  tryTake(demand: Demand): Permit | undefined {
    const grant = this.isFor(demand) ? this.grants.shift() : undefined;
    if (grant === undefined) return undefined;
    if (grant.signal.aborted) return void this.giveBack(grant);
    let unwatch: Unwatch | undefined;
    return {
      onLost: (listener) => (unwatch = watchAbort(grant.signal, listener)),
      undo: () => this.grants.unshift(grant),
      charge: (cost) => {
        const own = this.partOf(cost);
        if (own !== undefined) grant.charge(own);
      },
      release() {
        unwatch?.();
        grant.release();
      },
    };
  }

  want(count: number, demand: Demand | undefined): void {
    if (demand === undefined) this.reportFailure();
    if (count > 0 && !this.isFor(demand!)) {
      this.restock(0);
      this.cost = this.partOf(demand!.cost);
    }
    // The tasks behind this one probably cost something else.
    this.restock(this.cost === undefined ? count : Math.min(count, 1));
  }

  pauseFor(ms: number): void {
    new Promise((resolve) => resolve(this.limit.pauseFor(ms))).catch(this.owner.onError);
  }

  protected ask(signal: AbortSignal): Promise<Grant> {
    return this.limit.acquire({ signal, cost: this.cost });
  }

  protected giveBack(grant: Grant): void {
    const nothing = this.costOf(() => 0);
    try {
      if (nothing !== undefined) grant.charge(nothing);
    } finally {
      grant.release();
    }
  }

  private isFor({ cost }: Demand): boolean {
    return this.rateNames.every((name) => weightIn(cost, name) === weightIn(this.cost, name));
  }

  /** A cost may also name the pool's own limiters, which the shared limit would refuse. */
  private partOf(cost: Cost | undefined): Cost | undefined {
    return this.costOf((name) => weightIn(cost, name));
  }

  private costOf(weigh: (name: RateName) => number | undefined): Cost | undefined {
    if (this.rateNames.includes(undefined)) return weigh(undefined);
    const weights = this.rateNames.map((name) => [name, weigh(name)]);
    const given = weights.filter(([, weight]) => weight !== undefined);
    return given.length > 0 ? (Object.fromEntries(given) as Cost) : undefined;
  }
}
