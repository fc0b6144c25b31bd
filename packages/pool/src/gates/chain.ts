import type { Permits } from '../task/job.js';
import type { Demand, Permit } from '../task/permit.js';
import type { Gate } from './gate.js';

/** Gates that a task passes together, or not at all. */
export class Chain {
  /**
   * The gates are asked in this order, and the first that is shut is the one waited for. Permits are
   * taken in the opposite order, so that those that can miss come before those that count a miss.
   */
  constructor(
    readonly gates: readonly Gate[],
    protected readonly onError: (error: unknown) => void,
  ) {}

  /** The least room among the gates, leaving one out if asked. */
  room(demand: Demand, except?: Gate): number {
    let room = Infinity;
    for (const gate of this.gates) {
      if (gate !== except && (room = Math.min(room, gate.room(demand))) === 0) break;
    }
    return room;
  }

  firstShut(demand: Demand): Gate | undefined {
    for (const gate of this.gates) if (gate.room(demand) === 0) return gate;
    return undefined;
  }

  refusal(demand: Demand): { error: unknown } | undefined {
    for (const gate of this.gates) {
      const refusal = gate.refusal?.(demand);
      if (refusal !== undefined) return refusal;
    }
    return undefined;
  }

  /** Takes a permit from each gate, or from none and gives the gate that missed. */
  take(demand: Demand): Permits | Gate {
    const { gates } = this;
    const permits = new Array<Permit>(gates.length);
    let taken = 0;
    try {
      for (; taken < gates.length; taken++) {
        const gate = gates[gates.length - 1 - taken]!;
        const permit = gate.tryTake(demand);
        if (permit === undefined) return gate;
        permits[taken] = permit;
      }
      return permits as Permits;
    } finally {
      if (taken < gates.length) this.undo(permits.slice(0, taken));
    }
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
}
