import type { ManualWorker } from './manual-worker.js';

export interface SleeperHooks {
  wantsJob(): boolean;
  onWake(): void;
  onError(error: unknown): void;
}

/** Knows when the queue has no job to give, and waits until it is worth trying again. */
export class Sleeper {
  readonly #worker: ManualWorker;
  readonly #hooks: SleeperHooks;
  /** A blocking command cannot be called off, so it may outlast the sleep that sent it. */
  #blocked = false;
  #drained = false;
  #wakes = 0;
  #nextDueAt = 0;

  constructor(worker: ManualWorker, hooks: SleeperHooks) {
    this.#worker = worker;
    this.#hooks = hooks;
  }

  get drained(): boolean {
    return this.#drained;
  }

  /** Read before each take, for `foundNothing`. */
  get wakes(): number {
    return this.#wakes;
  }

  /** It proves nothing if a `wake` came after the take was sent. */
  foundNothing(wakesBefore: number, nextDueAt: number): void {
    this.#drained = wakesBefore === this.#wakes;
    this.#nextDueAt = nextDueAt;
  }

  sleep(): void {
    if (!this.#blocked) void this.#block();
  }

  wake(): void {
    this.#wakes++;
    this.#drained = false;
    this.#hooks.onWake();
  }

  async #block(): Promise<void> {
    this.#blocked = true;
    try {
      const marker = await this.#worker.waitForMarker(this.#nextDueAt);
      if (marker && !this.#hooks.wantsJob())
        this.#worker.putBack(marker).catch(this.#worker.report);
    } catch (error) {
      this.#hooks.onError(error);
    }
    this.#blocked = false;
    this.wake();
  }
}
