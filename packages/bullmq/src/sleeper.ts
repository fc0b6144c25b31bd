import { defer, type Deferred } from '@weir/core';
import type { ManualWorker } from './manual-worker.js';

/** Waits until it is worth trying to take a job again. */
export class Sleeper {
  readonly #worker: ManualWorker;
  readonly #wantsJob: () => boolean;
  /** A blocking command cannot be called off, so it may outlast the sleep that sent it. */
  #blocked = false;
  #woken = false;
  #sleep: Deferred<void> | undefined;

  constructor(worker: ManualWorker, wantsJob: () => boolean) {
    this.#worker = worker;
    this.#wantsJob = wantsJob;
  }

  /** Call before each take: a `wake` from then on may be news to it, and ends the next sleep. */
  reset(): void {
    this.#woken = false;
  }

  async sleep(nextDueAt: number): Promise<void> {
    if (this.#woken) return;
    const { promise } = (this.#sleep = defer());
    if (!this.#blocked) void this.#block(nextDueAt);
    await promise;
  }

  wake(): void {
    this.#woken = true;
    this.#sleep?.resolve();
    this.#sleep = undefined;
  }

  async #block(nextDueAt: number): Promise<void> {
    this.#blocked = true;
    try {
      const marker = await this.#worker.waitForMarker(nextDueAt);
      const unused = !this.#sleep || !this.#wantsJob();
      this.wake();
      if (marker && unused) this.#worker.putBack(marker).catch(this.#worker.report);
    } catch (error) {
      if (this.#sleep) this.#sleep.reject(error);
      else this.#worker.report(error);
      this.#sleep = undefined;
    }
    this.#blocked = false;
  }
}
