import type { Demand } from '../task/permit.js';
import type { PoolSettings } from '../task/pool-settings.js';
import type { Gate } from './gate.js';
import { GateSet } from './gate-set.js';
import { LimitGate } from './limit.js';
import { Route } from './route.js';
import type { ScalingOwner } from './scaling.js';
import { WorkerGate, type WorkersOwner } from './workers.js';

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
    this.route = new Route(owner.onError, this);
  }

  /** The gate that admits no task at all for now, if there is one. */
  get halted(): Gate | undefined {
    return this.local.length === 0 ? undefined : this.local.find((gate) => gate.halted);
  }

  waitAtNone(): void {
    if (this.all.length > 0) this.waitAt(undefined, 0, undefined, false);
    if (!this.workers.isEmpty) this.workers.want(0);
  }

  /**
   * Waits at one gate and no other, so that no timer runs for a start that nobody wants.
   * `awaitsPermit`: a shared limit is being asked. A grant that cannot be refunded is kept for its
   * answer, or the two might never coincide.
   */
  waitAt(
    shut: Gate | undefined,
    count: number,
    demand: Demand | undefined,
    awaitsPermit: boolean,
  ): void {
    for (let index = 0; index < this.all.length; index++) {
      const gate = this.all[index]!;
      if (gate === shut) gate.want!(count, demand);
      else gate.want!(0, awaitsPermit ? demand : undefined);
    }
  }
}
