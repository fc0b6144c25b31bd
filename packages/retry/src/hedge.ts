import {
  CancelledError,
  checkDuration,
  checkFunction,
  checkInteger,
  checkKeys,
  type Deadline,
  Deadlines,
  LazySignal,
  watchAbort,
} from '@weir/core';
import { type AttemptFn, Context, invoke } from './attempt.js';
import { type CallOptions, readSignal } from './call-options.js';
import { isFinal } from './error-shape.js';

export interface HedgeOptions extends CallOptions {
  /** Milliseconds from the start of one attempt to the next. `Infinity` starts one only on a failure. */
  delay: number;
  /** How many attempts there may be, the first included. Default: 2. */
  attempts?: number | undefined;
}

/**
 * Calls `fn`, and calls it again whenever `delay` passes or an attempt fails. The first success wins,
 * and the others are aborted with `CancelledError`. If all fail, it rejects with the last error.
 * No attempt is started after an error whose `retryable` is false.
 *
 * Cancelling: an abort rejects at once, and aborts every running attempt without waiting for it.
 */
export function hedge<T>(fn: AttemptFn<T>, options: HedgeOptions): Promise<T> {
  return new Promise((resolve, reject) => {
    checkFunction('fn', fn);
    checkKeys('hedge', options, ['delay', 'attempts', 'signal'], { retries: 'attempts' });
    const { delay, attempts = 2 } = options;
    checkDuration('delay', delay);
    let unstarted = checkInteger('attempts', attempts, 1);
    const signal = readSignal(options);

    const running = new Set<LazySignal>();
    const deadlines = new Deadlines();
    let nextStart: Deadline | undefined;
    const unwatch = watchAbort(signal, (reason) => {
      reject(reason);
      finish(() => reason);
    });

    function startNoMore(): void {
      unstarted = 0;
      deadlines.cancel(nextStart);
    }

    /** The reason is a function because an error is costly, and most calls have no loser. */
    function finish(reason: () => unknown): void {
      startNoMore();
      unwatch?.();
      for (const loser of running) loser.abort(reason());
      running.clear();
    }

    function start(): void {
      deadlines.cancel(nextStart);
      unstarted--;
      const attempt = attempts - unstarted;
      if (unstarted > 0) nextStart = deadlines.set(delay, start);
      const stop = new LazySignal();
      running.add(stop);
      // An attempt that is no longer in `running` has lost or was aborted, and is ignored.
      invoke(fn, new Context(attempt, stop)).then(
        (value) => {
          if (running.delete(stop)) succeed(value);
        },
        (error) => {
          if (running.delete(stop)) fail(error);
        },
      );
    }

    function succeed(value: T): void {
      resolve(value);
      finish(() => new CancelledError('Another attempt succeeded first'));
    }

    function fail(error: unknown): void {
      if (isFinal(error)) startNoMore();
      if (unstarted > 0) start();
      else if (running.size === 0) {
        reject(error);
        unwatch?.();
      }
    }

    do start();
    while (delay === 0 && unstarted > 0);
  });
}
