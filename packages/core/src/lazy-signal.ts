import { abortWith } from './abort.js';

/** An `AbortController` that is only built if its signal is read: one costs more than a task. */
export class LazySignal {
  aborted = false;
  reason: unknown = undefined;
  #controller: AbortController | undefined;

  get signal(): AbortSignal {
    if (this.#controller === undefined) {
      this.#controller = new AbortController();
      if (this.aborted) abortWith(this.#controller, this.reason);
    }
    return this.#controller.signal;
  }

  /** Only the first call counts. Listeners run before it returns. */
  abort(reason: unknown): void {
    if (this.aborted) return;
    this.aborted = true;
    this.reason = reason;
    if (this.#controller !== undefined) abortWith(this.#controller, reason);
  }
}
