import type { Judge } from './trip-policy.js';

export type CircuitState = 'closed' | 'open' | 'half-open';

/** One stay in a state. A result counts only while the period that admitted its call lasts. */
export type Period =
  | { readonly state: 'closed'; readonly judge: Judge }
  | { readonly state: 'open'; readonly until: number; readonly isolated: boolean }
  | {
      readonly state: 'half-open';
      /** The probes that have neither ended nor timed out, oldest first. */
      readonly probing: Set<Call>;
      successesNeeded: number;
    };

/** An admitted call. */
export interface Call {
  readonly period: Period;
  /** 0 when nothing depends on it, which spares most calls a reading of the clock. */
  readonly startedAt: number;
}

export type Outcome = 'succeeded' | 'failed' | 'ignored';
