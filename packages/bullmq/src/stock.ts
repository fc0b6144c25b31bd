import { type AbortWatch, nextTurn, watchAbort } from '@weir/core';
import type { Delivery } from '@weir/pool';
import type { Job } from 'bullmq';

/** Jobs taken before anyone asked for them: at most `capacity`, counting those on their way. */
export class Stock {
  readonly #capacity: number;
  readonly #giveBack: (delivery: Delivery<Job>) => void;
  readonly #deliveries: Delivery<Job>[] = [];
  #orders = 0;
  #onArrival: (() => void) | undefined;
  /** The signal of the consumer that the stock is kept for. Without one, none is kept. */
  #consumer: AbortSignal | undefined;
  #watch: AbortWatch | undefined;

  constructor(capacity: number, giveBack: (delivery: Delivery<Job>) => void) {
    this.#capacity = capacity;
    this.#giveBack = giveBack;
  }

  take(consumer: AbortSignal | undefined): Delivery<Job> | undefined {
    if (consumer !== this.#consumer) this.#keepFor(consumer);
    return this.#deliveries.shift();
  }

  add(delivery: Delivery<Job>): void {
    const fits = this.#consumer && this.#deliveries.length < this.#capacity;
    if (fits) this.#deliveries.push(delivery);
    else this.#giveBack(delivery);
  }

  /** Reserves a place, until `endOrder`. False if there is none. */
  order(): boolean {
    if (!this.#consumer || this.#deliveries.length + this.#orders >= this.#capacity) return false;
    this.#orders++;
    return true;
  }

  endOrder(): void {
    this.#orders--;
    this.#onArrival?.();
    this.#onArrival = undefined;
  }

  /** Whether any job is on its way. */
  get expecting(): boolean {
    return this.#orders > 0;
  }

  /** Resolves when there is room for another order. For one caller at a time. */
  async room(): Promise<void> {
    for (;;) {
      // Jobs that end in this turn place their orders first.
      await new Promise<void>(nextTurn);
      if (this.#orders < this.#capacity) return;
      await new Promise<void>((resolve) => (this.#onArrival = resolve));
    }
  }

  clear(): void {
    this.#keepFor(undefined);
    // Last first, because each goes to the head of the queue.
    for (const delivery of this.#deliveries.splice(0).reverse()) this.#giveBack(delivery);
  }

  #keepFor(consumer: AbortSignal | undefined): void {
    this.#watch?.cancel();
    this.#consumer = consumer;
    this.#watch = watchAbort(consumer, () => this.clear());
  }
}
