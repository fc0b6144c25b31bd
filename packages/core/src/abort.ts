import { callListener } from './call-listener.js';

/** Ends a subscription. Safe to call twice, and after the abort. */
export type Unwatch = () => void;

type Watcher = (reason: unknown) => void;

const standInReasons = new WeakMap<AbortSignal, Error>();
const watchBySignal = new WeakMap<AbortSignal, (callback: Watcher) => Unwatch>();

/**
 * Why a signal was aborted. React Native's signals have no `reason`, so each of those gets one
 * error named `AbortError`, the same every time.
 */
export function abortReason(signal: AbortSignal): unknown {
  if (signal.reason !== undefined || !signal.aborted) return signal.reason;
  let reason = standInReasons.get(signal);
  if (reason === undefined) {
    reason = Object.assign(new Error('This operation was aborted'), { name: 'AbortError' });
    standInReasons.set(signal, reason);
  }
  return reason;
}

/** `controller.abort(reason)`, which keeps the reason even where the host's controller drops it. */
export function abortWith(controller: AbortController, reason: unknown): void {
  const signal: object = controller.signal;
  if (!('reason' in signal)) Object.assign(signal, { reason });
  controller.abort(reason);
}

/**
 * Calls back with the reason when the signal aborts. The signal has one listener however many watch
 * it, and none once they have all left. Check `signal.aborted` first: an abort that has already
 * happened calls nothing.
 */
export function watchAbort(
  signal: AbortSignal | undefined,
  callback: (reason: unknown) => void,
): Unwatch | undefined {
  if (signal === undefined) return undefined;
  let watch = watchBySignal.get(signal);
  if (watch === undefined) watchBySignal.set(signal, (watch = newWatch(signal)));
  return watch(callback);
}

/** Puts all who watch one signal behind a single listener. */
function newWatch(signal: AbortSignal): (callback: Watcher) => Unwatch {
  const watchers = new Map<Unwatch, Watcher>();
  // One for each signal, because a polyfill may not give a listener the signal as `this`.
  const onAbort = (): void => {
    for (const [unwatch, callback] of watchers) {
      unwatch();
      callListener(callback, abortReason(signal));
    }
  };
  return (callback) => {
    const unwatch = (): void => {
      watchers.delete(unwatch);
      if (watchers.size === 0) signal.removeEventListener('abort', onAbort);
    };
    if (watchers.size === 0) signal.addEventListener('abort', onAbort);
    watchers.set(unwatch, callback);
    return unwatch;
  };
}
