import { Deadlines, watchAbort } from '@weir/core';

/** Resolves after `delay`, never in this turn of the event loop, or as soon as `signal` aborts. */
export function sleep(delay: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const deadlines = new Deadlines();
    const deadline = deadlines.set(delay, wake);
    const unwatch = watchAbort(signal, wake);

    function wake(): void {
      unwatch?.();
      deadlines.cancel(deadline);
      resolve();
    }
  });
}
