import type { Cost } from '../api/task.js';
import type { Demand } from '../task/permit.js';
import type { PoolSettings } from '../task/pool-settings.js';
import { Chain } from './chain.js';
import { checkCostNames, type RateName } from './cost.js';
import type { Gate } from './gate.js';
import { GateSet } from './gate-set.js';
import { LimitGate } from './limit.js';
import type { ScalingOwner } from './scaling.js';
import { WorkerGate, type WorkersOwner } from './workers.js';

/** Every gate that a task meets: the pool's, and its key's if it has one. */
export class Route extends Chain {
  /** The gates of the attempt's place, which a parked one must pass again. */
  private readonly placeGates: Gate[];
  private readonly rateNames: RateName[];
  readonly isShared: boolean;

  constructor(sets: GateSet[], workers: Gate, onError: (error: unknown) => void) {
    const limits = sets.map((set) => set.limit);
    const remote = sets.flatMap((set) => set.shared ?? []);
    // Each would give its grant back while the other was being asked.
    if (remote.length > 1)
      throw new TypeError('shared may be set for a pool or its keys, not both');
    super([...limits, ...sets.flatMap((set) => set.local), ...remote, workers], onError);
    this.placeGates = [...limits, workers];
    this.rateNames = sets.flatMap((set) => set.rateNames);
    this.isShared = remote.length > 0;
  }

  get place(): Chain {
    return new Chain(this.placeGates, this.onError);
  }

  checkCost(cost: Cost): void {
    checkCostNames(cost, this.rateNames);
  }
}

/** The pool's own gates. */
export class PoolGates extends GateSet {
  readonly workers: WorkerGate;
  /** For a task with no key. */
  readonly route: Route;

  constructor(owner: ScalingOwner & WorkersOwner, settings: PoolSettings) {
    const { maxWorkers, minWorkers, pauseOnRetryAfter, perKey } = settings;
    const heedsHint = ({ key }: Demand): boolean => key === undefined || perKey === undefined;
    const limit = new LimitGate('workers', maxWorkers);
    super(owner, limit, minWorkers, settings.gates, pauseOnRetryAfter ? heedsHint : undefined);
    this.workers = new WorkerGate(owner, settings);
    this.route = new Route([this], this.workers, owner.onError);
  }

  /** The gate that admits no task at all for now, if there is one. */
  get halted(): Gate | undefined {
    return this.local.length === 0 ? undefined : this.local.find((gate) => gate.halted);
  }

  /** Waits at one gate and no other, so that no timer runs for a start that nobody wants. */
  waitAt(shut: Gate | undefined, count: number, demand: Demand | undefined): void {
    for (const gate of this.all) {
      if (gate === shut) gate.want!(count, demand);
      else gate.want!(0, undefined);
    }
  }
}
