import { Deadlines, noop, WaitList } from '@weir/core';
import type { Delivery } from '@weir/pool';
import { type Job, UnrecoverableError } from 'bullmq';
import type { ManualWorker, Take } from './manual-worker.js';
import { Sleeper } from './sleeper.js';
import { Stock } from './stock.js';

/** Takes jobs one at a time, and, `prefetch` apart, only while someone is waiting for one. */
export class Feeder {
  readonly #worker: ManualWorker;
  readonly #lend: (job: Job) => Delivery<Job>;
  readonly #waiters = new WaitList<Delivery<Job> | undefined>('a job');
  readonly #stock: Stock;
  readonly #sleeper: Sleeper;
  readonly #deadlines = new Deadlines();
  #feeding = false;
  #stopped = false;
  #taking: Promise<unknown> | undefined;
  /** Resolves when the rate limit is next worth asking about. */
  #limited: Promise<void> | undefined;

  constructor(worker: ManualWorker, prefetch: number, lend: (job: Job) => Delivery<Job>) {
    this.#worker = worker;
    this.#lend = lend;
    this.#sleeper = new Sleeper(worker, () => this.#waiters.size > 0);
    this.#stock = new Stock(prefetch, this.#giveBack);
  }

  next(signal: AbortSignal | undefined): Promise<Delivery<Job> | undefined> {
    if (this.#stopped) return Promise.resolve(undefined);
    const stocked = this.#stock.take(signal);
    if (stocked) return Promise.resolve(stocked);
    const delivery = this.#waiters.wait(undefined, { signal });
    if (!this.#feeding) void this.#feed();
    return delivery;
  }

  /** Completes a job, and prefetches another with the same command if there is room for it. */
  async complete(job: Job, result: unknown): Promise<void> {
    const prefetching = !this.#limited && this.#stock.order();
    try {
      const next = await this.#worker.complete(job, result, prefetching);
      if (next) this.#handOver(next);
    } finally {
      if (prefetching) this.#stock.endOrder();
    }
  }

  /** A job has ended. Under a global concurrency that makes room, and Redis wakes nobody for it. */
  wake(): void {
    this.#sleeper.wake();
  }

  /** Takes nothing until the duration is known and has passed. */
  limitFor(duration: number | Promise<number>): void {
    const sleep = (ms: number): Promise<void> =>
      new Promise((resolve) => {
        const { maximumRateLimitDelay = Infinity } = this.#worker.opts;
        this.#deadlines.setBackground(Math.min(ms, maximumRateLimitDelay), resolve);
      });
    this.#limited = Promise.resolve(duration).then(sleep, noop);
  }

  /** Ends every wait. Resolves once a job that was on its way has been lent, and so is known of. */
  async stop(): Promise<void> {
    this.#stopped = true;
    this.#waiters.resolveAll(undefined);
    this.#stock.clear();
    await this.#taking?.catch(noop);
  }

  async #feed(): Promise<void> {
    this.#feeding = true;
    while (this.#waiters.peek()) {
      try {
        await this.#step();
      } catch (error) {
        const waiter = this.#waiters.peek();
        if (waiter) this.#waiters.reject(waiter, error);
        else this.#worker.report(error);
      }
    }
    this.#feeding = false;
  }

  async #step(): Promise<void> {
    const limited = this.#limited;
    if (limited) {
      await limited;
      if (this.#limited === limited) this.#limited = undefined;
      return;
    }
    if (this.#stock.expecting) {
      await this.#stock.room();
      if (this.#limited || !this.#waiters.peek()) return;
    }
    const { job, limitedFor, nextDueAt } = await (this.#taking = this.#take());
    if (limitedFor > 0) this.limitFor(limitedFor);
    else if (!job && this.#waiters.peek()) await this.#sleeper.sleep(nextDueAt);
  }

  async #take(): Promise<Take> {
    this.#sleeper.reset();
    const take = await this.#worker.take();
    if (take.job) this.#handOver(take.job);
    return take;
  }

  #handOver(job: Job): void {
    const delivery = this.#lend(job);
    const refusal = this.#worker.refusal(job);
    const waiter = this.#waiters.peek();
    if (refusal) delivery.fail(new UnrecoverableError(refusal)).catch(this.#worker.report);
    else if (waiter) this.#waiters.resolve(waiter, delivery);
    else this.#stock.add(delivery);
  }

  readonly #giveBack = (delivery: Delivery<Job>): void => {
    delivery.requeue().catch(this.#worker.report);
  };
}
