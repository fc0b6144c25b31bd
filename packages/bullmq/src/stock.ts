import { type Unwatch, type Deadline, Deadlines, watchAbort } from '@weir/core';
import type { Delivery } from '@weir/pool';
import type { Job } from 'bullmq';
import type { ManualWorker } from './manual-worker.js';

/** Milliseconds that the pool may go without asking, before the jobs go back. */
const LINGER = 50;

/** Jobs that were taken for free workers, until the pool asks for them, which it does one by one. */
export class Stock {
  readonly #worker: ManualWorker;
  readonly #onChange: () => void;
  readonly #deliveries: Delivery<Job>[] = [];
  readonly #deadlines = new Deadlines();
  #linger: Deadline | undefined;
  #unwatch: Unwatch | undefined;
  #expired = false;
  #returns = 0;

  constructor(worker: ManualWorker, onChange: () => void) {
    this.#worker = worker;
    this.#onChange = onChange;
  }

  get size(): number {
    return this.#deliveries.length;
  }

  /** The pool has left jobs here for too long, and they should go back. */
  get expired(): boolean {
    return this.#expired;
  }

  /** Until Redis has them back, a job that was taken would overtake them. */
  get returning(): boolean {
    return this.#expired || this.#returns > 0;
  }

  add(delivery: Delivery<Job>, consumer: AbortSignal | undefined): void {
    if (this.#deliveries.push(delivery) > 1) return;
    if (consumer?.aborted) return this.expire();
    this.#linger = this.#deadlines.set(LINGER, this.expire);
    this.#unwatch = watchAbort(consumer, this.expire);
  }

  take(): Delivery<Job> | undefined {
    const delivery = this.#deliveries.shift();
    if (this.size === 0) this.#reset();
    else {
      this.#deadlines.cancel(this.#linger);
      this.#linger = this.#deadlines.set(LINGER, this.expire);
    }
    return delivery;
  }

  readonly expire = (): void => {
    this.#expired = this.size > 0;
    this.#onChange();
  };

  giveBack(): void {
    this.#reset();
    for (const delivery of this.#deliveries.splice(0)) void this.#return(delivery);
  }

  async #return(delivery: Delivery<Job>): Promise<void> {
    this.#returns++;
    this.#worker.uncountStart(delivery.job).catch(this.#worker.report);
    await delivery.requeue().catch(this.#worker.report);
    this.#returns--;
    this.#onChange();
  }

  #reset(): void {
    this.#expired = false;
    this.#deadlines.cancel(this.#linger);
    this.#unwatch?.();
    this.#unwatch = undefined;
  }
}
