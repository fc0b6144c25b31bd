import { callListener } from './call-listener.js';

/** Ends a subscription. Safe to call twice, and after the abort. */
export type Unwatch = () => void;

type Watcher = (reason: unknown) => void;

const watchBySignal = new WeakMap<AbortSignal, (callback: Watcher) => Unwatch>();

/** Puts all who watch one signal behind a single listener. */
function newWatch(signal: AbortSignal): (callback: Watcher) => Unwatch {
  const watchers = new Map<Unwatch, Watcher>();
  // One for each signal, because a polyfill may not give a listener the signal as `this`.
  const onAbort = (): void => {
    for (const [unwatch, callback] of watchers) {
      unwatch();
      callListener(callback, signal.reason);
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

/**
 * Calls back with the reason when the signal aborts. The signal has one listener however many watch
 * it, and none once they have all left. Check `signal.aborted` first: an abort that has already
 * happened calls nothing.
 */
export function watchAbort(
  signal: AbortSignal | undefined,
  callback: (reason: unknown) => void,
): Unwatch | undefined {
  if (signal && !watchBySignal.has(signal)) watchBySignal.set(signal, newWatch(signal));
  return signal && watchBySignal.get(signal)!(callback);
}
