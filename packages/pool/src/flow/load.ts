import type { PoolGates } from '../gates/pool-gates.js';
import type { Load } from '../task/port.js';
import type { Line } from '../waiting/line.js';
import type { Dispatcher } from './dispatcher.js';

export class PoolLoad implements Load {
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

  get unclaimed(): number {
    return Math.max(0, this.gates.limit.room() - this.line.startable);
  }

  get openings(): number {
    return this.dispatcher.openings();
  }

  get spare(): number {
    return Math.max(0, this.openings - this.line.startable);
  }

  get halted(): boolean {
    return this.gates.halted !== undefined;
  }
}
