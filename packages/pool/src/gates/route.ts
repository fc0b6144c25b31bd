import type { Cost } from '../api/task.js';
import type { Permits } from '../task/job.js';
import type { Demand, Permit } from '../task/permit.js';
import { Chain } from './chain.js';
import { checkCostNames } from './cost.js';
import type { Gate } from './gate.js';
import type { GateSet } from './gate-set.js';

/**
 * Every gate that a task meets: the pool's, and its key's if it has one. As a chain it has those
 * that must be asked. The limits are known to have room, and only trying can tell of a worker.
 */
export class Route extends Chain {
  /**
   * The order of taking. Those that often miss come before a breaker, which counts a permit that is
   * handed back. The limits come last, so that no user code runs once they are taken.
   */
  private readonly takeOrder: Gate[];
  readonly isShared: boolean;

  constructor(
    private readonly sets: GateSet[],
    private readonly workers: Gate,
    private readonly onError: (error: unknown) => void,
  ) {
    const [pool, key] = sets as [GateSet, GateSet?];
    const remote = key?.shared ?? pool.shared;
    // Each would give its grant back while the other was being asked.
    if (key?.shared && pool.shared) {
      throw new TypeError('shared may be set for a pool or for its keys, but not for both');
    }
    super([...pool.local, ...(key?.local ?? []), ...(remote ? [remote] : [])]);
    this.takeOrder = [workers, ...[...this.gates].reverse(), ...sets.map((set) => set.limit)];
    this.isShared = remote !== undefined;
  }

  /** Takes a permit from each gate, or from none and gives the gate that missed. */
  take(demand: Demand, gates = this.takeOrder): Permits | Gate {
    const permits = new Array<Permit>(gates.length);
    for (let taken = 0; taken < gates.length; taken++) {
      let permit: Permit | undefined;
      try {
        permit = gates[taken]!.tryTake(demand);
      } finally {
        if (permit === undefined) this.undo(permits.slice(0, taken));
      }
      if (permit === undefined) return gates[taken]!;
      permits[taken] = permit;
    }
    return permits as Permits;
  }

  /** Takes only a worker and the limits, which is what a parked attempt has given up. */
  takePlace(demand: Demand): Permits | Gate {
    return this.take(demand, [this.workers, ...this.sets.map((set) => set.limit)]);
  }

  undo(permits: Permit[]): void {
    for (const permit of permits.reverse()) {
      try {
        permit.undo();
      } catch (error) {
        this.onError(error);
      }
    }
  }

  checkCost(cost: Cost): void {
    checkCostNames(
      cost,
      this.sets.flatMap((set) => set.rateNames),
    );
  }
}
