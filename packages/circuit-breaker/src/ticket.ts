import type { Call } from './call.js';

/** Permission to make one call. Report how it went: only the first report counts. */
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

export function ticketFor(call: Call): Ticket {
  let spent = false;
  const once =
    (report: Call['failure']) =>
    (...given: [error?: unknown]): void => {
      if (spent) return;
      spent = true;
      report(...given);
    };
  return {
    success: once(call.success),
    failure: once(call.failure),
    ignore: once(call.ignore),
    [Symbol.dispose]: once(call.ignore),
  };
}
