import { abortReason, checkDuration, checkSignal } from '@weir/core';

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
  if (signal !== undefined) throwIfAborted(checkSignal('signal', signal));
  return signal;
}

/** React Native's signals lack the method of this name. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortReason(signal);
}

export function readRunTimeout({ runTimeout = Infinity }: TimedCallOptions): number {
  return checkDuration('runTimeout', runTimeout);
}
