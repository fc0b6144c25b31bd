// How the pool lends its queued tasks. Its `waiting/lending-line.ts` is the other side.
import type { Call } from './call.js';

/** The pool's private option that takes a `Borrower`. */
export const BORROWER: unique symbol = Symbol.for('weir.pool.borrower.1');

/** The function of a task, from which its call can be found before it runs. */
export interface CallTask {
  threadCall: Call;
}

export interface Borrower {
  /** Called once, while the pool is being made. */
  open(loans: Loans): void;
  /** The pool wants a lent task back in its line. False if it has begun. */
  takeBack(task: CallTask): boolean;
  /** The pool has given up on a task that has begun, or on a running attempt. */
  onStop(task: CallTask, reason: unknown): void;
}

export interface Loans {
  /** How many tasks are lent, and still queued. */
  readonly lent: number;
  /** Lends tasks from the head of the line for as long as they are accepted. */
  lend(accept: (task: CallTask) => boolean): void;
  /** Puts back those that have not begun. */
  recall(): void;
}
