import type { HeldBy } from '../api/observation.js';
import type { Permit } from '../task/permit.js';
import type { Gate } from './gate.js';

/** How many attempts may run at once. It only counts, so it serves as its own permit. */
export class LimitGate implements Gate, Permit {
  /** Places in use. A stopping attempt counts, and a parked one does not. */
  busy = 0;

  constructor(
    readonly name: HeldBy,
    public value: number,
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
  }
}

/** A key's limit. Each of its places is one of the pool's too. */
export class KeyLimitGate extends LimitGate {
  constructor(
    value: number,
    private readonly pool: LimitGate,
    private readonly onRelease: () => void,
  ) {
    super('key', value);
  }

  override tryTake(): Permit | undefined {
    return this.room() > 0 && this.pool.tryTake() ? super.tryTake() : undefined;
  }

  override release(): void {
    super.release();
    this.pool.release();
    this.onRelease();
  }
}
