import { Deadlines, watchAbort } from '@weir/core';

/** Resolves after `delay`, and never in this turn of the event loop. An abort leaves no timer. */
export function sleep(delay: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(signal.reason);
    const deadlines = new Deadlines();
    const deadline = deadlines.set(delay, () => {
      watch?.cancel();
      resolve();
    });
    const watch = watchAbort(signal, (_, reason) => {
      deadlines.cancel(deadline);
      reject(reason);
    });
  });
}
