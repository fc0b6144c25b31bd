import { checkWait, ClosedError, type WaitOptions } from '@weir/core';
import { isEmpty } from './counts.js';
import { endPause } from './creating.js';
import { dispatch } from './dispatch.js';
import type { Lender } from './lender.js';
import { rejectWaiters } from './lending.js';
import { retire } from './retiring.js';

export async function close<R>(lender: Lender<R>, options: WaitOptions | undefined): Promise<void> {
  checkCloseOptions(options);
  shutDown(lender);
  checkWait(options);
  if (isEmpty(lender)) return;
  const waiting = lender.awaitingClose.wait(undefined, options);
  dispatch(lender);
  await waiting;
}

/** Starts closing. */
export function shutDown<R>(lender: Lender<R>): void {
  if (lender.closed) return;
  const error = closedError();
  lender.closed = true;
  rejectWaiters(lender, error);
  endPause(lender);
  for (const controller of lender.creates) controller.abort(error);
  for (const slot of lender.slots) retire(lender, slot, 'closed');
  dispatch(lender);
}

export function closedError(): ClosedError {
  return new ClosedError('The resource pool is closed');
}

/** An aborted signal ends only the wait for closing, so it must not stop closing from starting. */
export function checkCloseOptions(options: WaitOptions | undefined): void {
  if (!options?.signal?.aborted) checkWait(options);
}
