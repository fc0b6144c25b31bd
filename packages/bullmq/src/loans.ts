import { ClosedError, Deadlines, noop, TimeoutError, WaitList } from '@weir/core';
import type { Delivery } from '@weir/pool';
import type { Job } from 'bullmq';
import { type Lock, Locks } from './locks.js';
import type { ManualWorker } from './manual-worker.js';
import type { Settings } from './options.js';
import { ProcessSpan } from './process-span.js';
import { saysMoved, saysRateLimited, toError } from './thrown.js';

/** A job that this process has made active, until Redis has been told what became of it. */
class Loan {
  readonly job: Job;
  readonly controller = new AbortController();
  readonly lock: Lock;
  span: ProcessSpan | undefined;
  lost: Error | undefined;
  report: Promise<void> | undefined;
  /** Stops waiting for Redis to confirm the report. */
  giveUp: ((error: Error) => void) | undefined;

  constructor(job: Job, locks: Locks) {
    this.job = job;
    this.lock = locks.keep(job, (error) => this.controller.abort((this.lost = error)));
  }
}

/** Where outcomes bear on which job is taken next. */
export interface LoanHooks {
  complete(job: Job, result: unknown): Promise<void>;
  requeue(job: Job, started: boolean): Promise<void>;
  onRateLimit(duration: Promise<number>): void;
  /** A job has left the active list without completing. */
  onLeave: () => void;
}

/** Lends jobs out as deliveries, and turns each one's outcome into the matching BullMQ move. */
export class Loans {
  readonly #worker: ManualWorker;
  readonly #settings: Settings;
  readonly #locks: Locks;
  readonly #hooks: LoanHooks;
  readonly #open = new Set<Loan>();
  readonly #deadlines = new Deadlines();
  readonly #waiters = new WaitList('the jobs to be reported');

  constructor(worker: ManualWorker, settings: Settings, hooks: LoanHooks) {
    this.#worker = worker;
    this.#settings = settings;
    this.#locks = new Locks(worker, settings);
    this.#hooks = hooks;
  }

  lend(job: Job): Delivery<Job> {
    const loan = new Loan(job, this.#locks);
    this.#open.add(loan);
    return {
      job,
      signal: loan.controller.signal,
      enter: (fn) => this.#enter(loan, fn),
      ack: (result) => this.#report(loan, () => this.#hooks.complete(job, result)),
      fail: (error) =>
        this.#report(loan, () => this.#fail(loan, error).finally(this.#hooks.onLeave)),
      requeue: (progress) => this.#requeue(loan, progress?.started ?? true),
    };
  }

  /** Resolves once no job is out. */
  async returned(): Promise<void> {
    if (this.#open.size > 0) await this.#waiters.wait(undefined);
  }

  /** Aborts the handlers, and gives their jobs back. */
  recall(reason: Error): void {
    for (const loan of [...this.#open]) {
      loan.controller.abort(reason);
      // A pool has already done so, and hears of a failure itself.
      this.#requeue(loan, true).catch(noop);
    }
  }

  close(): void {
    this.#locks.close();
    for (const { job, giveUp } of [...this.#open]) {
      giveUp?.(
        new ClosedError(`The source closed before Redis confirmed the end of job ${job.id}`),
      );
    }
  }

  #enter(loan: Loan, fn: () => void): void {
    const { telemetry } = this.#settings;
    if (!telemetry) return fn();
    (loan.span ??= new ProcessSpan(telemetry, this.#worker, loan.job)).enter(fn);
  }

  #requeue(loan: Loan, started: boolean): Promise<void> {
    return this.#report(loan, () => this.#hooks.requeue(loan.job, started));
  }

  async #fail({ job, span }: Loan, error: unknown): Promise<void> {
    if (saysRateLimited(error)) {
      const duration = job.moveToWait(job.token);
      this.#hooks.onRateLimit(duration);
      await duration;
    } else if (!saysMoved(error)) {
      span?.recordFailure(toError(error));
      await this.#worker.fail(job, error);
    }
  }

  /** Only a loan's first report counts. */
  #report(loan: Loan, move: () => Promise<unknown>): Promise<void> {
    return (loan.report ??= new Promise((resolve, reject) => {
      const end = (): void => {
        this.#deadlines.cancel(deadline);
        if (this.#open.delete(loan)) loan.span?.end();
        if (this.#open.size === 0) this.#waiters.resolveAll();
      };
      const giveUp = (loan.giveUp = (error: unknown): void => {
        end();
        reject(error);
      });
      // A command waits for ever while Redis is away, but is of no use once the lock has expired.
      const { lockDuration } = this.#settings;
      const deadline = this.#deadlines.set(lockDuration, () => {
        const subject = `Redis did not confirm the end of job ${loan.job.id}`;
        giveUp(new TimeoutError(`${subject} within lockDuration (${lockDuration} ms)`));
      });
      this.#locks.release(loan.lock);
      // The job is someone else's now, or will be once it is found to have stalled.
      if (loan.lost) return giveUp(loan.lost);
      (loan.span?.enter(move) ?? move()).then(() => {
        end();
        resolve();
      }, giveUp);
    }));
  }
}
