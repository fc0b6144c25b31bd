import { Deadlines, nextTurn, noop, WaitList } from '@weir/core';
import type { Delivery, SourceContext } from '@weir/pool';
import { type Job, UnrecoverableError } from 'bullmq';
import type { ManualWorker, Take } from './manual-worker.js';
import { Sleeper } from './sleeper.js';
import { Stock } from './stock.js';

/** Keeps a pool with no limit from asking Redis for its whole backlog at once. */
const MAX_BATCH = 1000;

/**
 * Takes a job for each of the pool's free workers, and no more. The commands go out side by side,
 * and one that completes a job takes another, so most jobs cost Redis a single command.
 */
export class Feeder {
  readonly #worker: ManualWorker;
  readonly #lend: (job: Job) => Delivery<Job>;
  readonly #waiters = new WaitList<Delivery<Job> | undefined>('a job');
  readonly #stock: Stock;
  readonly #sleeper: Sleeper;
  readonly #deadlines = new Deadlines(false);
  /** Completions that wait for `#send`, which says whether each should take another job. */
  readonly #completions: ((takeNext: boolean) => void)[] = [];
  /** That of the latest call to `next`. */
  #context: SourceContext | undefined;
  /** Commands under way that may bring a job. */
  #orders = 0;
  /** Resolves once they have all been dealt with. */
  #lastOrder: Promise<void> | undefined;
  /** Doubles with each round trip while jobs are found and used, so few commands are wasted. */
  #batchSize = 1;
  /** Rate limits that have yet to pass. */
  #rateLimits = 0;
  #scheduled = false;
  #stopped = false;

  constructor(worker: ManualWorker, lend: (job: Job) => Delivery<Job>) {
    this.#worker = worker;
    this.#lend = lend;
    this.#stock = new Stock(worker, this.#schedule);
    this.#sleeper = new Sleeper(worker, {
      wantsJob: () => this.#waiters.size > 0,
      onWake: this.#schedule,
      onError: (error) => this.#fail(error),
    });
  }

  next(context: SourceContext | undefined): Promise<Delivery<Job> | undefined> {
    if (this.#stopped) return Promise.resolve(undefined);
    this.#context = context;
    const stocked = this.#stock.take();
    if (stocked) return Promise.resolve(stocked);
    this.#schedule();
    return this.#waiters.wait(undefined, { signal: context?.signal });
  }

  /** Completes a job and, if a worker is free, takes another with the same command. */
  complete(job: Job, result: unknown): Promise<void> {
    this.#schedule();
    return new Promise((resolve) => {
      this.#completions.push((takeNext) => {
        const reply = this.#worker.complete(job, result, takeNext);
        resolve(takeNext ? this.#order(reply) : reply.finally(this.wake).then(noop));
      });
    });
  }

  /** A job has ended. Under a global concurrency that makes room, and Redis wakes nobody for it. */
  readonly wake = (): void => this.#sleeper.wake();

  /** Takes nothing until the duration is known and has passed. */
  limitFor(duration: number | Promise<number>): void {
    const { maximumRateLimitDelay = Infinity } = this.#worker.opts;
    const lift = (): void => {
      this.#rateLimits--;
      this.wake();
    };
    this.#rateLimits++;
    Promise.resolve(duration).then((ms) => {
      this.#deadlines.set(Math.min(ms, maximumRateLimitDelay), lift);
    }, lift);
  }

  /** Ends every wait. Resolves once the jobs that were on their way are lent, and so known of. */
  async stop(): Promise<void> {
    this.#stopped = true;
    this.#waiters.resolveAll(undefined);
    this.#stock.expire();
    await this.#lastOrder;
  }

  // Not at once: until the pool has received the jobs just handed to it, it counts their workers free.
  readonly #schedule = (): void => {
    if (this.#scheduled) return;
    this.#scheduled = true;
    nextTurn(this.#send);
  };

  readonly #send = (): void => {
    this.#scheduled = false;
    // The pool has had a whole turn to ask for these, so it is slower than its openings suggest.
    if (this.#stock.size > 0) this.#batchSize = Math.ceil(this.#batchSize / 2);
    // All together, because a job that went back later would land in front of the others.
    if (this.#stock.expired && this.#orders === 0) this.#stock.giveBack();
    let room = this.#room();
    const completions = this.#completions.splice(0);
    // Before the completions, which take longer to reach the socket and would be overtaken.
    if (room > completions.length && this.#waiters.size > 0) {
      if (this.#sleeper.drained) this.#sleeper.sleep();
      else for (let n = completions.length; n < room; n++) this.#take();
    }
    for (const complete of completions) complete(room-- > 0);
  };

  /** How many more jobs may be asked for. */
  #room(): number {
    if (this.#stopped || this.#rateLimits > 0 || this.#stock.returning) return 0;
    const context = this.#context;
    const openings = context?.signal?.aborted ? 0 : (context?.openings ?? 0);
    // A pool that is waiting gets its one job even with no opening: it does not say when one comes.
    const wanted = Math.min(Math.max(openings, this.#waiters.size), this.#batchSize);
    return wanted - this.#orders - this.#stock.size;
  }

  #take(): void {
    this.#order(this.#worker.take()).catch((error) => this.#fail(error));
  }

  /** Keeps the queue's order: BullMQ is quicker to pass on some replies than others. */
  #order(reply: Promise<Take>): Promise<void> {
    const previous = this.#lastOrder;
    const received = this.#receive(reply.finally(() => previous));
    this.#lastOrder = received.catch(noop);
    return received;
  }

  async #receive(reply: Promise<Take>): Promise<void> {
    const { wakes } = this.#sleeper;
    this.#orders++;
    try {
      const { job, limitedFor, nextDueAt } = await reply;
      this.#batchSize = job ? Math.min(this.#batchSize + 1, MAX_BATCH) : 1;
      if (job) this.#handOver(job);
      else if (limitedFor > 0) this.limitFor(limitedFor);
      else this.#sleeper.foundNothing(wakes, nextDueAt);
    } catch (error) {
      this.wake();
      throw error;
    } finally {
      this.#orders--;
      this.#schedule();
    }
  }

  #handOver(job: Job): void {
    this.wake();
    const delivery = this.#lend(job);
    const refusal = this.#worker.refusal(job);
    const waiter = this.#waiters.peek();
    if (refusal) delivery.fail(new UnrecoverableError(refusal)).catch(this.#worker.report);
    else if (waiter) this.#waiters.resolve(waiter, delivery);
    else {
      this.#stock.add(delivery, this.#context?.signal);
      if (this.#stopped) this.#stock.expire();
    }
  }

  #fail(error: unknown): void {
    this.#batchSize = 1;
    const waiter = this.#waiters.peek();
    if (waiter) this.#waiters.reject(waiter, error);
    else this.#worker.report(error);
  }
}
