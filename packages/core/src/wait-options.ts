import { abortReason } from './abort.js';
import { checkDuration, checkObject, checkSignal } from './checks.js';
import { type CallKeys, checkCallKeys } from './known-keys.js';

declare global {
  // Lets the declarations compile in a project that has neither the DOM's types nor Node's.
  interface AbortSignal {
    readonly aborted: boolean;
  }
}

/** Ways to give up a wait. */
export interface WaitOptions {
  /** Aborting it rejects the wait with `signal.reason`. */
  signal?: AbortSignal | undefined;
  /** Milliseconds until the wait rejects with `TimeoutError`. 0 succeeds only without waiting. */
  timeout?: number | undefined;
}

/** The keys of a waiting method that has options beyond `signal` and `timeout`. */
export function waitKeys(known: readonly string[], aliases?: CallKeys['aliases']): CallKeys {
  return {
    known: ['signal', 'timeout', ...known],
    aliases: { abortSignal: 'signal', timeoutMs: 'timeout', ...aliases },
  };
}

const PLAIN_WAIT = /* @__PURE__ */ waitKeys([]);

/** The first step of every waiting method: throws on bad options, or if the signal has aborted. */
export function checkWait(options: WaitOptions | undefined, keys = PLAIN_WAIT): void {
  if (options === undefined) return;
  const { signal, timeout } = checkObject('options', options);
  checkCallKeys(options, keys);
  if (timeout !== undefined) checkDuration('timeout', timeout);
  if (signal !== undefined && checkSignal('signal', signal).aborted) throw abortReason(signal);
}
