import type { Job } from '../task/job.js';
import type { Line } from './line.js';

/**
 * The private option through which `@weir/threads` becomes a pool's borrower. Change its number,
 * here and there, when `Borrower` or what it is given changes.
 */
export const BORROWER: unique symbol = Symbol.for('weir.pool.borrower.1');

/** Begins queued tasks before the pool starts them. It knows each by its function. */
export interface Borrower {
  /** Called once, while the pool is being made. */
  open(loans: Pick<LendingLine, 'lent' | 'lend' | 'recall'>): void;
  /** The pool wants a lent task back. False if it has begun, in which case all before it have. */
  takeBack(fn: unknown): boolean;
  /** The pool has given up on a task that has begun, or on a running attempt. Must not call it. */
  onStop(fn: unknown, reason: unknown): void;
}

/**
 * A line whose first jobs may be on loan. They stay queued and start as any other does, but one
 * that has begun can no longer be overtaken, dropped or expired. So before any of those, the line
 * recalls the rest. Only for a pool that is never paused, and has no gate but its workers.
 */
export class LendingLine implements Line {
  private readonly onLoan: Job[] = [];

  constructor(
    private readonly rest: Line,
    readonly borrower: Borrower,
  ) {
    borrower.open(this);
  }

  get lent(): number {
    return this.onLoan.length;
  }

  /** Lends the next jobs for as long as they are accepted. */
  lend(accept: (fn: unknown) => boolean): void {
    for (let job; (job = this.rest.peek()) && accept(job.fn);) {
      this.rest.take(job);
      this.onLoan.push(job);
    }
  }

  /** Takes back the lent jobs that have not begun. They keep their age, and so their places. */
  recall(): void {
    const { borrower, onLoan, rest } = this;
    while (onLoan.length > 0 && borrower.takeBack(onLoan.at(-1)!.fn)) rest.push(onLoan.pop()!);
  }

  /** If this is false, the job will not begin until it is started, or lent again. */
  hasBegun(job: Job): boolean {
    if (this.onLoan.includes(job)) this.recall();
    return this.onLoan.includes(job);
  }

  get size(): number {
    return this.lent + this.rest.size;
  }

  get startable(): number {
    return this.lent + this.rest.startable;
  }

  push(job: Job): void {
    const last = this.onLoan.at(-1);
    // One with an entry is a retry, which is as old as its first attempt.
    if (last && (job.entry || job.settings.priority > last.settings.priority)) this.recall();
    this.rest.push(job);
  }

  peek(): Job | undefined {
    return this.onLoan[0] ?? this.rest.peek();
  }

  take(job: Job): void {
    if (this.onLoan.shift() === undefined) this.rest.take(job);
  }

  remove(job: Job): void {
    if (this.hasBegun(job)) this.onLoan.splice(this.onLoan.indexOf(job), 1);
    else this.rest.remove(job);
  }

  reorder(job: Job): void {
    this.recall();
    this.rest.reorder(job);
  }

  position(job: Job): number {
    const place = this.onLoan.indexOf(job);
    return place >= 0 ? place : this.lent + this.rest.position(job);
  }

  toArray(): Job[] {
    return [...this.onLoan, ...this.rest.toArray()];
  }

  laneOf(): undefined {
    return undefined;
  }
}
