import { type Deadline, Deadlines, defer, type Deferred } from '@weir/core';

/** Output to a closed pipe, or from a thread that is stuck, never arrives. */
const PATIENCE = 1000;

/**
 * What a thread's tasks have printed, and Node has yet to pass on. It would be lost if the process
 * or the thread ended first, so the deadline holds the one open and `arrived` delays the other.
 */
export class PendingOutput {
  readonly #deadlines = new Deadlines();
  #deadline: Deadline | undefined;
  #arrived: Deferred<void> | undefined;
  #flushes = 0;

  get arrived(): Promise<void> | undefined {
    return this.#arrived?.promise;
  }

  onFlushing(): void {
    this.#flushes++;
    this.#arrived ??= defer();
    this.#deadlines.cancel(this.#deadline);
    this.#deadline = this.#deadlines.set(PATIENCE, () => this.stopWaiting());
  }

  onFlushed(): void {
    if (--this.#flushes === 0) this.stopWaiting();
  }

  stopWaiting(): void {
    this.#deadlines.cancel(this.#deadline);
    this.#arrived?.resolve();
    this.#arrived = this.#deadline = undefined;
  }
}
