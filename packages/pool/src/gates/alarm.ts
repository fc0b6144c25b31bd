import { type Deadline, now } from '@weir/core';
import type { GateOwner } from './gate.js';

/** Wakes a gate's owner at a time that may move. */
export class Alarm {
  private deadline: Deadline | undefined;
  private time = Infinity;

  constructor(private readonly owner: GateOwner) {}

  /** `Infinity` turns it off. */
  set(time: number): void {
    if (time === this.time) return;
    const { deadlines, wake } = this.owner;
    deadlines.cancel(this.deadline);
    this.time = time;
    this.deadline = deadlines.set(Math.max(0, time - now()), () => {
      this.time = Infinity;
      wake();
    });
  }
}
