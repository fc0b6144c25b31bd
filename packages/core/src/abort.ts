import { callListener } from './call-listener.js';

/** Ends a subscription. Safe to call twice, and after the abort. */
export type Unwatch = () => void;

const watchersBySignal = new WeakMap<AbortSignal, Set<(reason: unknown) => void>>();

function onAbort(this: AbortSignal): void {
  for (const watcher of watchersBySignal.get(this)!) callListener(watcher, this.reason);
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
  const watchers = watchersBySignal.get(signal) ?? new Set();
  const watcher = (reason: unknown): void => {
    unwatch();
    callback(reason);
  };
  const unwatch = (): void => {
    watchers.delete(watcher);
    if (watchers.size === 0) signal.removeEventListener('abort', onAbort);
  };
  if (watchers.size === 0) signal.addEventListener('abort', onAbort);
  watchersBySignal.set(signal, watchers.add(watcher));
  return unwatch;
}
