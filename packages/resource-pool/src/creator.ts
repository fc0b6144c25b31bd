import { type ClosedError, LazySignal } from '@weir/core';
import { callHook } from './call-hook.js';
import { CreateBackoff } from './create-backoff.js';
import type { Reporter } from './events.js';
import type { Settings } from './options.js';

/** The creates under way, and what follows when one fails. */
export class Creator<R> {
  readonly #settings: Settings<R>;
  readonly #reporter: Reporter<R>;
  readonly #onHopeless: (error: unknown) => void;
  readonly #backoff: CreateBackoff;
  readonly #running = new Set<LazySignal>();
  #lastFailure: { cause: unknown } | undefined;
  #stopped = false;

  /** `onHopeless`: a create failed with an error that retrying cannot help. */
  constructor(settings: Settings<R>, reporter: Reporter<R>, onHopeless: (error: unknown) => void) {
    this.#settings = settings;
    this.#reporter = reporter;
    this.#onHopeless = onHopeless;
    this.#backoff = new CreateBackoff(settings.timeouts, reporter.onChange);
  }

  get running(): number {
    return this.#running.size;
  }

  get canStart(): boolean {
    return !this.#stopped && !this.#backoff.paused;
  }

  /** The last error, until a create succeeds. */
  get lastFailure(): { cause: unknown } | undefined {
    return this.#lastFailure;
  }

  /** `late`: the resource came after `createTimeout`, when the create had lost its place. */
  start(onResource: (resource: R, late: boolean) => void): void {
    const abort = new LazySignal();
    const context = {
      get signal(): AbortSignal {
        return abort.signal;
      },
    };
    this.#running.add(abort);
    callHook(this.#settings, 'create', this.#settings.create, context, {
      onValue: (resource) => {
        this.#running.delete(abort);
        this.#lastFailure = undefined;
        this.#backoff.reset();
        onResource(resource, false);
      },
      onError: (error, timedOut) => this.#fail(abort, error, timedOut),
      onLate: (resource) => onResource(resource, true),
    });
  }

  /** Starts no more, and aborts those under way. */
  stop(reason?: ClosedError): void {
    this.#stopped = true;
    this.#backoff.endPause();
    for (const abort of this.#running) abort.abort(reason);
  }

  #fail(abort: LazySignal, error: unknown, timedOut: boolean): void {
    const hopeless = propertyOf(error, 'retryable') === false;
    // A create that ends because the pool closed has done as it was asked.
    const obeyed = abort.aborted && [error, propertyOf(error, 'cause')].includes(abort.reason);
    this.#running.delete(abort);
    this.#lastFailure = { cause: error };
    if (!this.#stopped) this.#backoff.pause();
    if (timedOut) abort.abort(error);
    if (hopeless) this.#onHopeless(error);
    if (!obeyed) this.#reporter.emit('error', error);
    // Nothing is retried, so the next caller need not wait. The pause lasted through the event to
    // keep a listener from failing again on the same stack.
    if (hopeless) this.#backoff.endPause();
    this.#reporter.onChange();
  }
}

/** A hook may throw anything, even an object whose getters throw. */
function propertyOf(error: unknown, name: string): unknown {
  try {
    return (error as Record<string, unknown> | null | undefined)?.[name];
  } catch {
    return undefined;
  }
}
