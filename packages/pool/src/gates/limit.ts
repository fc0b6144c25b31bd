import { noop } from '@weir/core';
import type { HeldBy } from '../api/observation.js';
import type { Permit } from '../task/permit.js';
import type { Gate } from './gate.js';

/** How many attempts may run at once. It only counts, so it serves as its own permit. */
export class LimitGate implements Gate, Permit {
  readonly isPlace = true;
  /** Places in use. A stopping attempt counts, and a parked one does not. */
  busy = 0;

  constructor(
    readonly name: HeldBy,
    public value: number,
    private readonly onRelease: () => void = noop,
  ) {}

  room(): number {
    return this.value > this.busy ? this.value - this.busy : 0;
  }

  tryTake(): Permit | undefined {
    if (this.busy >= this.value) return undefined;
    this.busy++;
    return this;
  }

  undo(): void {
    this.release();
  }

  release(): void {
    this.busy--;
    this.onRelease();
  }
}
