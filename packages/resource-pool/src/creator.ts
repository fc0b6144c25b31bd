import { LazySignal } from '@weir/core';
import { exponential } from '@weir/retry';
import { callHook } from './call-hook.js';
import type { Settings } from './options.js';

// Equal jitter, because full jitter may draw no delay at all.
const backoff = /* @__PURE__ */ exponential({ initial: 100, max: 5_000, jitter: 'equal' });

interface CreatorHooks<R> {
  /** A create that had timed out, and so lost its place, gave a resource after all. */
  onLate(resource: R): void;
  /** `fatal`: trying again cannot help. */
  onError(error: unknown, fatal: boolean): void;
  onChange(): void;
}

/** Runs creates, and pauses after one fails. */
export class Creator<R> {
  /** The last error, until a create succeeds. */
  failure: { cause: unknown } | undefined;
  readonly #settings: Settings<R>;
  readonly #hooks: CreatorHooks<R>;
  readonly #running = new Set<LazySignal>();
  #failedRounds = 0;
  #cancelPause: (() => void) | undefined;

  constructor(settings: Settings<R>, hooks: CreatorHooks<R>) {
    this.#settings = settings;
    this.#hooks = hooks;
  }

  get creating(): number {
    return this.#running.size;
  }

  get paused(): boolean {
    return this.#cancelPause !== undefined;
  }

  start(onCreated: (resource: R) => void): void {
    const abort = new LazySignal();
    const context = {
      get signal(): AbortSignal {
        return abort.signal;
      },
    };
    this.#running.add(abort);
    callHook(
      this.#settings,
      'create',
      this.#settings.create,
      context,
      (resource) => {
        this.#running.delete(abort);
        this.failure = undefined;
        this.#failedRounds = 0;
        this.resume();
        onCreated(resource);
      },
      (error, timedOut) => this.#fail(abort, error, timedOut),
      (resource) => this.#hooks.onLate(resource),
    );
  }

  resume(): void {
    this.#cancelPause?.();
    this.#cancelPause = undefined;
  }

  close(reason: unknown): void {
    this.resume();
    for (const abort of this.#running) abort.abort(reason);
  }

  #fail(abort: LazySignal, error: unknown, timedOut?: boolean): void {
    const { retryable, cause } = (error ?? {}) as { retryable?: unknown; cause?: unknown };
    const closed = abort.aborted;
    this.#running.delete(abort);
    this.failure = { cause: error };
    // Creates that fail together are one round, and lengthen the pause once.
    if (!closed) {
      this.#cancelPause ??= this.#settings.timers.after(backoff(++this.#failedRounds, 0), () => {
        this.resume();
        this.#hooks.onChange();
      });
    }
    if (timedOut) abort.abort(error);
    // A create that stops because the pool closed has done as it was asked.
    if (!closed || (error !== abort.reason && cause !== abort.reason)) {
      this.#hooks.onError(error, retryable === false);
    }
    // Nothing is retried, so the next caller need not wait. The pause lasted through `onError` to
    // keep a listener from failing again on the same stack.
    if (retryable === false) this.resume();
    this.#hooks.onChange();
  }
}
