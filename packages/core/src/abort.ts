import { reportUncaught } from './uncaught.js';

/** Everyone who watches one signal, behind a single listener. */
class Watchers extends Set<AbortWatch> {
  readonly #signal: AbortSignal;

  constructor(signal: AbortSignal) {
    super();
    this.#signal = signal;
  }

  join(watch: AbortWatch): void {
    if (this.size === 0) this.#signal.addEventListener('abort', this.#notify);
    this.add(watch);
  }

  leave(watch: AbortWatch): void {
    if (this.delete(watch) && this.size === 0) {
      this.#signal.removeEventListener('abort', this.#notify);
    }
  }

  readonly #notify = (): void => {
    for (const watch of this) {
      this.leave(watch);
      try {
        watch.callback(watch.argument, this.#signal.reason);
      } catch (error) {
        reportUncaught(error);
      }
    }
  };
}

const watchersBySignal = new WeakMap<AbortSignal, Watchers>();

/** A subscription made by `watchAbort`. */
export class AbortWatch {
  readonly callback: (argument: unknown, reason: unknown) => void;
  readonly argument: unknown;
  readonly #watchers: Watchers;

  constructor(
    signal: AbortSignal,
    callback: (argument: never, reason: unknown) => void,
    argument: unknown,
  ) {
    this.callback = callback as (argument: unknown, reason: unknown) => void;
    this.argument = argument;
    let watchers = watchersBySignal.get(signal);
    if (!watchers) watchersBySignal.set(signal, (watchers = new Watchers(signal)));
    this.#watchers = watchers;
    watchers.join(this);
  }

  /** Safe to call twice, and after the abort. */
  cancel(): void {
    this.#watchers.leave(this);
  }
}

/**
 * Calls `callback(argument, signal.reason)` when the signal aborts. The signal has one listener
 * however many watch it, and none once they have all left. Check `signal.aborted` first: an abort
 * that has already happened calls nothing.
 */
export function watchAbort<A = undefined>(
  signal: AbortSignal | undefined,
  callback: (argument: A, reason: unknown) => void,
  argument?: A,
): AbortWatch | undefined {
  return signal && new AbortWatch(signal, callback, argument);
}
