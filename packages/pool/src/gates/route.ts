import type { Demand, Permit } from '../task/permit.js';
import { checkCostNames, type RateName } from './cost.js';
import { anyRefuses, type Gate } from './gate.js';
import type { GateSet } from './gate-set.js';
import type { LimitGate } from './limit.js';

/**
 * The gates that a task meets between taking a worker and taking its place under the limit: the
 * pool's, and its key's if it has one.
 */
export class Route {
  /** In the order to ask them. */
  readonly gates: readonly Gate[];
  readonly limit: LimitGate;
  readonly isShared: boolean;
  readonly rateNames: readonly RateName[];

  constructor(
    private readonly onError: (error: unknown) => void,
    pool: GateSet,
    key?: GateSet,
  ) {
    const remote = key?.shared ?? pool.shared;
    // Each would give its grant back while the other was being asked.
    if (key?.shared && pool.shared) {
      throw new TypeError('shared may be set for a pool or for its keys, but not for both');
    }
    // With many keys, each array that a task must read is another miss of the processor's cache.
    const onlyKeyHasGates = key !== undefined && pool.all.length === 0;
    this.gates = onlyKeyHasGates ? key.all : pool.local.concat(key?.local ?? [], remote ?? []);
    if (this.gates.length > 1) checkSources(this.gates);
    this.limit = (key ?? pool).limit;
    this.isShared = remote !== undefined;
    this.rateNames = pool.rateNames.concat(key?.rateNames ?? []);
  }

  get urgent(): boolean {
    return this.gates.some((gate) => gate.urgent);
  }

  /** Throws if part of the task's cost would reach no limiter, or could never fit one. */
  checkCost(demand: Demand): void {
    checkCostNames(demand.cost!, this.rateNames);
    for (const gate of this.gates) gate.check?.(demand);
  }

  /** The gate to wait at. */
  firstShut(demand: Demand): Gate | undefined {
    const shut = this.gates.find((gate) => gate.room(demand) === 0);
    return shut && anyRefuses(this.gates) ? undefined : shut;
  }

  refusal(demand: Demand): { error: unknown } | undefined {
    for (const gate of this.gates) {
      const refusal = gate.refusal?.(demand);
      if (refusal !== undefined) return refusal;
    }
    return undefined;
  }

  /** Takes a permit from each gate. Or it takes none, undoes `worker`, and gives the gate that missed. */
  take(demand: Demand, worker: Permit): Permit[] | Gate {
    const { gates } = this;
    const permits = new Array<Permit>(gates.length);
    // Backwards, so that those that often miss come before a breaker, which counts an undone permit.
    for (let index = gates.length - 1; index >= 0; index--) {
      let permit: Permit | undefined;
      try {
        permit = gates[index]!.tryTake(demand);
      } finally {
        if (permit === undefined) this.undo([...permits.slice(index + 1), worker]);
      }
      if (permit === undefined) return gates[index]!;
      permits[index] = permit;
    }
    return permits;
  }

  undo(permits: readonly Permit[]): void {
    for (const permit of permits) {
      try {
        permit.undo();
      } catch (error) {
        this.onError(error);
      }
    }
  }
}

/** Two gates on one source would each take what the other is waiting for, again and again. */
function checkSources(gates: readonly Gate[]): void {
  const sources = gates.flatMap((gate) => gate.source ?? []);
  if (new Set(sources).size < sources.length) {
    throw new TypeError('A task must not meet the same rate limiter or breaker twice');
  }
}
