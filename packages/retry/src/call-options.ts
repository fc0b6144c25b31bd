import { checkDuration, checkSignal } from '@weir/core';

export interface CallOptions {
  /** Aborting it rejects the call with `signal.reason`, and aborts whatever is running. */
  signal?: AbortSignal | undefined;
}

export interface TimedCallOptions extends CallOptions {
  /** Milliseconds for each attempt, which is then aborted and fails with `TimeoutError`. Default: none. */
  runTimeout?: number | undefined;
}

/** Check it last: it throws the reason of an aborted signal, which must not hide a bad option. */
export function readSignal({ signal }: CallOptions): AbortSignal | undefined {
  if (signal !== undefined && checkSignal('signal', signal).aborted) throw signal.reason;
  return signal;
}

export function readRunTimeout({ runTimeout = Infinity }: TimedCallOptions): number {
  return checkDuration('runTimeout', runTimeout);
}
