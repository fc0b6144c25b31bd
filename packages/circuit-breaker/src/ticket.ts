import type { Call, Outcome } from './periods.js';

/** Leave to make one call. Report how it went: only the first report counts. */
export interface Ticket extends Disposable {
  success(): void;
  /**
   * `isFailure` decides whether `error` counts; if it throws, the call is ignored and the throw
   * comes out here. With no argument there is nothing to ask about, and the failure counts.
   */
  failure(error?: unknown): void;
  /** Neither success nor failure. This is what `using` reports if nothing else was. */
  ignore(): void;
}

/** The breaker's side of a ticket. */
export interface Recorder {
  record(call: Call, outcome: Outcome): void;
  recordError(call: Call, error: unknown): void;
}

export class CallTicket implements Ticket {
  readonly #recorder: Recorder;
  #call: Call | undefined;

  constructor(recorder: Recorder, call: Call) {
    this.#recorder = recorder;
    this.#call = call;
  }

  success(): void {
    this.#report('succeeded');
  }

  failure(...given: [error?: unknown]): void {
    if (given.length === 0) return this.#report('failed');
    const call = this.#spend();
    if (call) this.#recorder.recordError(call, given[0]);
  }

  ignore(): void {
    this.#report('ignored');
  }

  [Symbol.dispose](): void {
    this.ignore();
  }

  #report(outcome: Outcome): void {
    const call = this.#spend();
    if (call) this.#recorder.record(call, outcome);
  }

  #spend(): Call | undefined {
    const call = this.#call;
    this.#call = undefined;
    return call;
  }
}
