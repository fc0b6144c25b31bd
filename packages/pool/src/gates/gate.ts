import type { Deadlines } from '@weir/core';
import type { HeldBy } from '../api/observation.js';
import type { Demand, Permit } from '../task/permit.js';

/** One condition for starting an attempt. Only `check`, `refusal` and `tryTake` may throw. */
export interface Gate {
  /** What `heldBy` says while it is shut. */
  readonly name: HeldBy;
  /** Whether it has no room for any task at all, so that a consumer should keep no job. */
  readonly halted?: boolean;
  /** Whether it fails every task for now, so that none need wait at another gate. */
  readonly refuses?: boolean;
  /** Whether it is shut until a grant arrives, which must then be used at once. */
  readonly awaitsGrant?: boolean;
  /** Whether it has such a grant, or a failure, for the next task. */
  readonly urgent?: boolean;
  /** The user's limiter or breaker that it asks. */
  readonly source?: object;
  /** What keeps a record that would be lost with this gate, such as starts that still count. */
  readonly record?: object | undefined;
  /** Throws if such a task could never pass. */
  check?(demand: Demand): void;
  /** How many such tasks could leave the queue now, to start or be refused. Takes nothing. */
  room(demand: Demand): number;
  /** What the attempt fails with in place of waiting, as at an open breaker. */
  refusal?(demand: Demand): { error: unknown } | undefined;
  /** Can miss in spite of `room`: user code may have run, or a grant may have to be asked for. */
  tryTake(demand: Demand): Permit | undefined;
  /**
   * Ends each round of dispatch: get ready for so many tasks, and wake the pool once there is room.
   * Zero stops that and gives back any stock; with a demand, a task still waits, but not for this.
   */
  want?(count: number, demand: Demand | undefined): void;
  /** Replaces any timer or wait that its host may have dropped. */
  revive?(): void;
}

export function anyRefuses(gates: readonly Gate[]): boolean {
  return gates.some((gate) => gate.refuses);
}

/** The least room among the gates, leaving one out if asked. */
export function roomAt(gates: readonly Gate[], demand: Demand, except?: Gate): number {
  let room = Infinity;
  for (let index = 0; index < gates.length && room > 0; index++) {
    if (gates[index] !== except) room = Math.min(room, gates[index]!.room(demand));
  }
  return room === 0 && anyRefuses(gates) ? Infinity : room;
}

/** What a gate is given by the pool or the key that it belongs to. */
export interface GateOwner {
  readonly deadlines: Deadlines;
  /** To call when `room` may have changed. */
  readonly wake: () => void;
  /** For a failure that belongs to no task. */
  readonly onError: (error: unknown) => void;
}
