// What a breaker tells of itself: its state, stats and events.

export type CircuitState = 'closed' | 'open' | 'half-open';

/** The counts of calls, and `opened`, are totals that `reset` leaves alone. */
export interface CircuitBreakerStats {
  state: CircuitState;
  /** Whether `isolate` is holding the breaker open. */
  isolated: boolean;
  succeeded: number;
  /** Includes calls that took longer than `slowAfter`. */
  failed: number;
  ignored: number;
  /** Calls that `run` or `tryAcquire` refused. */
  rejected: number;
  /** Changes of state to `'open'`. */
  opened: number;
}

export interface CircuitStateChange {
  readonly from: CircuitState;
  readonly to: CircuitState;
}

export interface CircuitBreakerEvents {
  state: CircuitStateChange;
}
