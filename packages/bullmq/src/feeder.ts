import { Deadlines, nextTurn, noop, WaitList } from '@weir/core';
import type { Delivery } from '@weir/pool';
import { type Job, UnrecoverableError } from 'bullmq';
import type { ManualWorker, Take } from './manual-worker.js';
import { Sleeper } from './sleeper.js';

/** Keeps a pool with no limit from asking Redis for its whole backlog at once. */
const MAX_BATCH = 1000;

/** Says how many jobs a waiting caller could start now. */
type Openings = () => number;

/**
 * Takes a job for each of the pool's free workers, and no more. The commands go out side by side,
 * and one that completes a job takes another, so most jobs cost Redis a single command.
 */
export class Feeder {
  readonly #worker: ManualWorker;
  readonly #lend: (job: Job) => Delivery<Job>;
  readonly #waiters = new WaitList<Delivery<Job>[] | undefined, Openings>('a job');
  readonly #sleeper: Sleeper;
  readonly #deadlines = new Deadlines(false);
  /** Completions that wait for `#send`, which says whether each should take another job. */
  readonly #completions: ((takeNext: boolean) => void)[] = [];
  /** Replies come one by one, so some come between two calls. `#send` returns what is left. */
  readonly #arrived: Delivery<Job>[] = [];
  /** Jobs that wait for `#send` to put them back. */
  readonly #requeues: { job: Job; send: () => void }[] = [];
  /** Rises in the order that jobs were taken. */
  readonly #serials = new WeakMap<Job, number>();
  #taken = 0;
  /** Jobs that Redis has yet to get back. One that was taken meanwhile would overtake them. */
  #returning = 0;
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
    this.#sleeper = new Sleeper(worker, {
      wantsJob: () => this.#waiters.size > 0,
      onWake: this.#schedule,
      onError: (error) => this.#fail(error),
    });
  }

  /** Waits for at least one job. */
  take(signal: AbortSignal | undefined, openings: Openings): Promise<Delivery<Job>[] | undefined> {
    if (this.#stopped) return Promise.resolve(undefined);
    const batch = this.#waiters.wait(openings, { signal });
    this.#handOver();
    this.#schedule();
    return batch;
  }

  async requeue(job: Job, started: boolean): Promise<void> {
    this.#returning++;
    this.#schedule();
    try {
      await new Promise((resolve) => {
        this.#requeues.push({ job, send: () => resolve(this.#worker.requeue(job, started)) });
      });
    } finally {
      this.#returning--;
      this.wake();
    }
  }

  /** Completes a job and, if a worker is free, takes another with the same command. */
  async complete(job: Job, result: unknown): Promise<void> {
    this.#schedule();
    const takeNext = await new Promise<boolean>((resolve) => this.#completions.push(resolve));
    const reply = this.#worker.complete(job, result, takeNext);
    await (takeNext ? this.#order(reply) : reply.finally(this.wake));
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
    this.#returnUnwanted();
    let room = this.#room();
    const completions = this.#completions.splice(0);
    // Before the completions, which take longer to reach the socket and would be overtaken.
    if (room > completions.length) {
      if (this.#sleeper.drained) this.#sleeper.sleep();
      else for (let n = completions.length; n < room; n++) this.#orderOne();
    }
    for (const complete of completions) complete(room-- > 0);
  };

  #returnUnwanted(): void {
    // The pool has had a whole turn to ask for these, so it has no room for them after all.
    for (const delivery of this.#arrived.splice(0)) {
      this.#batchSize = 1;
      delivery.requeue({ started: false }).catch(this.#worker.report);
    }
    // Each lands at the head of the queue. So wait for those on their way, and send the latest first.
    if (this.#orders > 0) return;
    const serialOf = ({ job }: { job: Job }): number => this.#serials.get(job)!;
    for (const { send } of this.#requeues.splice(0).sort((a, b) => serialOf(b) - serialOf(a)))
      send();
  }

  /** How many more jobs may be asked for. */
  #room(): number {
    const waiter = this.#waiters.peek();
    if (!waiter || this.#rateLimits > 0 || this.#returning > 0) return 0;
    // A pool that is waiting gets its one job even with no opening: it does not say when one comes.
    const wanted = Math.max(Math.min(waiter.data(), this.#batchSize), this.#waiters.size);
    return wanted - this.#orders;
  }

  #orderOne(): void {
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
      if (job) this.#accept(job);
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

  #accept(job: Job): void {
    this.wake();
    this.#serials.set(job, this.#taken++);
    const delivery = this.#lend(job);
    const refusal = this.#worker.refusal(job);
    if (refusal) {
      const error = new UnrecoverableError(refusal);
      return delivery.enter!(() => void delivery.fail(error).catch(this.#worker.report));
    }
    this.#arrived.push(delivery);
    this.#handOver();
  }

  #handOver(): void {
    const waiter = this.#waiters.peek();
    if (!waiter || this.#arrived.length === 0 || this.#returning > 0) return;
    this.#waiters.resolve(waiter, this.#arrived.splice(0, Math.max(1, waiter.data())));
  }

  #fail(error: unknown): void {
    this.#batchSize = 1;
    const waiter = this.#waiters.peek();
    if (waiter) this.#waiters.reject(waiter, error);
    else this.#worker.report(error);
  }
}
