import { CircuitOpenError, now } from '@weir/core';
import type { Call } from './call.js';
import type { Judge } from './trip-policy.js';

/** One stay in a state. A result counts only while the period that admitted its call lasts. */
export type Period =
  | {
      readonly state: 'closed';
      readonly judge: Judge;
      /** One `Call` serves all that have no signal and no `slowAfter`, as they need no state. */
      sharedCall?: Call;
    }
  | { readonly state: 'open'; readonly until: number; readonly isolated: boolean }
  | {
      readonly state: 'half-open';
      /** The probes that have neither ended nor timed out, oldest first, with their deadlines. */
      readonly probing: Map<Call, number>;
      /** How many more probes must succeed for the breaker to close. */
      successesNeeded: number;
    };

/** How many more calls the period admits. */
export function freePlaces(period: Period): number {
  if (period.state !== 'half-open') return period.state === 'closed' ? Infinity : 0;
  // A late success can leave more probes running than are still needed.
  return Math.max(0, period.successesNeeded - period.probing.size);
}

export function cooldownLeft(period: Period): number {
  return period.state === 'open' ? Math.max(0, Math.ceil(period.until - now())) : 0;
}

export function refusal(period: Period): CircuitOpenError {
  const retryAfter = cooldownLeft(period);
  let state = 'half-open, with no probe left';
  if (period.state === 'open') {
    state = period.isolated
      ? 'isolated until reset() is called'
      : `open for another ${retryAfter} ms`;
  }
  return new CircuitOpenError(`The circuit is ${state}`, { retryAfter });
}
