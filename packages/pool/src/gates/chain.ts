import type { Demand } from '../task/permit.js';
import type { Gate } from './gate.js';

/** Gates that are asked in order. The first that is shut is the one to wait at. */
export class Chain {
  constructor(readonly gates: readonly Gate[]) {}

  get refuses(): boolean {
    return this.gates.some((gate) => gate.refuses);
  }

  get urgent(): boolean {
    return this.gates.some((gate) => gate.urgent);
  }

  /** The least room among the gates, leaving one out if asked. */
  room(demand: Demand, except?: Gate): number {
    const { gates } = this;
    let room = Infinity;
    for (let index = 0; index < gates.length && room > 0; index++) {
      if (gates[index] !== except) room = Math.min(room, gates[index]!.room(demand));
    }
    return room === 0 && this.refuses ? Infinity : room;
  }

  firstShut(demand: Demand): Gate | undefined {
    const { gates } = this;
    for (let index = 0; index < gates.length; index++) {
      if (gates[index]!.room(demand) === 0) return this.refuses ? undefined : gates[index];
    }
    return undefined;
  }

  refusal(demand: Demand): { error: unknown } | undefined {
    const { gates } = this;
    for (let index = 0; index < gates.length; index++) {
      const refusal = gates[index]!.refusal?.(demand);
      if (refusal !== undefined) return refusal;
    }
    return undefined;
  }
}
