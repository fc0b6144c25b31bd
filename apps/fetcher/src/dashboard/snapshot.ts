// What the server sends to the page. Both compile this file, so it imports nothing.

export type BreakerState = 'closed' | 'half-open' | 'open';

/** All that the page needs, so a tab that misses some loses nothing. */
export interface Snapshot {
  finished: boolean;
  /** Seconds since the start, as is every `at`. */
  now: number;
  /** How far back the charts go, in seconds. */
  span: number;
  counts: { succeeded: number; failed: number; retries: number; bytes: number };
  points: Point[];
  marks: Mark[];
  breakers: Record<BreakerState, number>;
  hosts: HostRow[];
  hostsLeftOut: number;
  failures: FailureRow[];
}

export interface Point {
  at: number;
  running: number;
  limit: number;
  waiting: number;
  /** URLs a second. */
  fetched: number;
  /** Retries and failed URLs a second. */
  errors: number;
  /** Until the headers, in milliseconds. Null if none ended. */
  p50: number | null;
  p95: number | null;
}

/** The press of a button. */
export interface Mark {
  at: number;
  label: string;
}

export interface HostRow {
  origin: string;
  breaker: BreakerState;
  paused: boolean;
  running: number;
  limit: number;
  /** Starts a second, if they are paced. */
  pace: number | undefined;
  /** Why the limit or the pace last changed. */
  reason: string | undefined;
  /** Only a built-in origin has these two, and gets buttons. */
  name: string | undefined;
  behaviour: string | undefined;
}

/** The same error from the same host counts as one, so that a flood hides nothing else. */
export interface FailureRow {
  /** These two are of the latest time. */
  at: number;
  url: string;
  error: string;
  retried: boolean;
  times: number;
}
