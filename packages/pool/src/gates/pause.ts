import { Alarm, noop, now } from '@weir/core';
import { RetryPolicy } from '@weir/retry';
import type { Demand, Permit } from '../task/permit.js';
import type { Gate, GateOwner } from './gate.js';

/** Reads the hints of tasks that have no `retry` of their own. */
let defaultPolicy: RetryPolicy | undefined;

/** `pauseOnRetryAfter`: shuts when an attempt fails with a hint, until that has passed. */
export class PauseGate implements Gate {
  readonly name = 'paused';
  private readonly alarm: Alarm;
  private until: number | undefined = undefined;

  constructor(
    owner: GateOwner,
    /** Whether a task's hint is meant for this gate, and not for its key's. */
    private readonly heeds: (demand: Demand) => boolean,
    private readonly onPause: (ms: number) => void,
  ) {
    this.alarm = new Alarm(owner.deadlines, owner.wake);
  }

  get halted(): boolean {
    if (this.until !== undefined && now() >= this.until) this.until = undefined;
    return this.until !== undefined;
  }

  get record(): object | undefined {
    return this.halted ? this : undefined;
  }

  room(): number {
    return this.halted ? 0 : Infinity;
  }

  tryTake(demand: Demand): Permit | undefined {
    if (this.halted) return undefined;
    return {
      undo: noop,
      report: (outcome, error) => {
        if (outcome !== 'failure' || !this.heeds(demand)) return;
        const hint = (demand.retry ?? (defaultPolicy ??= new RetryPolicy())).hint(error);
        if (hint === undefined || !(hint > 0)) return;
        this.until = Math.max(this.until ?? 0, now() + hint);
        this.onPause(hint);
      },
    };
  }

  want(count: number): void {
    if (count > 0) this.alarm.setTo(this.until ?? 0);
    else this.alarm.stop();
  }
}
