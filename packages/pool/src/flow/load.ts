import type { PoolGates } from '../gates/pool-gates.js';
import type { Line } from '../waiting/line.js';
import type { Dispatcher } from './dispatcher.js';

/** How much more the pool could take, for whatever feeds it. */
export class Load {
  constructor(
    private readonly gates: PoolGates,
    private readonly line: Line,
    private readonly dispatcher: Dispatcher,
  ) {}

  get maxWorkers(): number {
    return this.gates.max;
  }

  get limit(): number {
    return this.gates.limit.value;
  }

  /** Places under the limit that no attempt has, and that no job in line will take. */
  get unclaimed(): number {
    return Math.max(0, this.gates.limit.room() - this.line.startable);
  }

  /** How many jobs the gates would let start now, if none were in line. */
  get openings(): number {
    return this.dispatcher.openings();
  }

  /** How many could start beside those that are in line. */
  get spare(): number {
    return Math.max(0, this.openings - this.line.startable);
  }

  /** Whether a gate, such as an open breaker, admits no job at all. */
  get halted(): boolean {
    return this.gates.halted !== undefined;
  }
}
