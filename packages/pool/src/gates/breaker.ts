import { CircuitOpenError, noop } from '@weir/core';
import type { PoolBreaker } from '../api/options.js';
import type { Demand, Permit } from '../task/permit.js';
import type { Gate, GateOwner } from './gate.js';
import { Stock } from './stock.js';

/** Asks a circuit breaker. Its `ready` reserves nothing, so the stock only ever holds a request. */
export class BreakerGate extends Stock<void> implements Gate {
  readonly name = 'breaker';

  /** `holds`: whether tasks wait while it is open, in place of failing. */
  constructor(
    owner: GateOwner,
    private readonly breaker: PoolBreaker,
    private readonly holds: boolean,
  ) {
    super(owner);
  }

  get source(): object {
    return this.breaker;
  }

  get halted(): boolean {
    return this.admits() === 0;
  }

  get refuses(): boolean {
    return !this.holds && this.halted;
  }

  get record(): object | undefined {
    return this.halted ? this.breaker : undefined;
  }

  room(): number {
    return this.admits() || (this.holds ? 0 : Infinity);
  }

  override refusal(): { error: unknown } | undefined {
    if (!this.refuses) return super.refusal();
    const { retryAfter } = this.breaker;
    const message =
      retryAfter === Infinity ? 'The circuit is isolated until reset() is called' : undefined;
    return { error: new CircuitOpenError(message, { retryAfter }) };
  }

  tryTake(): Permit | undefined {
    const ticket = this.breaker.tryAcquire();
    if (ticket === undefined) return undefined;
    return {
      undo: () => ticket.ignore(),
      report(outcome, error) {
        if (outcome === 'success') ticket.success();
        else if (outcome === 'failure') ticket.failure(error);
        // With no error given, `isFailure` is not asked: a timeout always counts.
        else if (outcome === 'timeout') ticket.failure();
        else ticket.ignore();
      },
    };
  }

  want(count: number, demand: Demand | undefined): void {
    if (demand === undefined) this.reportFailure();
    this.restock(Math.min(count, 1));
  }

  protected ask(signal: AbortSignal): Promise<void> {
    return this.breaker.ready({ signal });
  }

  protected override readonly receive = noop;
  protected readonly giveBack = noop;

  private admits(): number {
    try {
      if (this.failure === undefined) return this.breaker.available;
    } catch (error) {
      this.fail(error);
    }
    return 1;
  }
}
