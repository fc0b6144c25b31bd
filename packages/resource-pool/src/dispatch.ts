import { isEmpty } from './counts.js';
import { reserve, shortfall, startCreate } from './creating.js';
import type { Lender } from './lender.js';
import { offer } from './lending.js';
import { hasIdleSurplus, retire, scheduleSweep } from './retiring.js';
import { longestIdle, pick } from './shelf.js';

/**
 * Does whatever the counts now call for. Each step can run user code that re-enters the pool, so
 * the loop looks afresh every time, and nested calls leave the work to it.
 */
export function dispatch<R>(lender: Lender<R>): void {
  if (lender.busy > 0) return;
  const { borrowers, awaitingReady, awaitingClose } = lender;
  lender.busy++;
  for (;;) {
    const head = borrowers.peek();
    if (head && borrowers.size > lender.claims && lender.newest) {
      try {
        offer(lender, pick(lender));
      } catch (balanceError) {
        borrowers.reject(head, balanceError);
      }
    } else if (shortfall(lender) > 0 && reserve(lender)) startCreate(lender);
    else if (hasIdleSurplus(lender)) retire(lender, longestIdle(lender)!, 'surplus');
    else break;
  }
  lender.busy--;

  if (awaitingReady.size > 0 && lender.slots.size >= lender.min) awaitingReady.resolveAll();
  if (lender.closed && isEmpty(lender)) awaitingClose.resolveAll();
  scheduleSweep(lender);
  const awaited = borrowers.size + awaitingReady.size + awaitingClose.size > 0;
  if (lender.quota) lender.quota.update(awaited);
  else lender.timeouts.hold(awaited);
}
