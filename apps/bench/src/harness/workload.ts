type Awaitable<T> = T | PromiseLike<T>;

/** A side that is set up. Only `run` is measured. */
export interface Trial<R = unknown> {
  /** Before each turn. */
  prepare?(): unknown;
  /** One turn. What it returns goes to the workload's `check`. */
  run(): Awaitable<R>;
  /** After each turn, for work that outlasts the measurement: its result is checked instead. */
  finish?(result: R): unknown;
  /** After the last turn. A throw fails the workload. */
  teardown?(): unknown;
}

export interface Side<F = unknown> {
  /** A peer that is named after its package is shown with its version. */
  name: string;
  role: 'weir' | 'peer' | 'floor';
  /** Operations in a turn, where the workload's number does not suit this side. */
  operations?: number;
  /** Runs in the side's own process. Import the library here, so that no other side loads it. */
  setup(context: { operations: number; fixture: F }): Awaitable<Trial>;
}

/**
 * `atLeast` bounds the cost of `versus` over that of the workload's first side, and `atMost` bounds
 * the inverse.
 */
export type Target = { versus: string; atLeast: number } | { versus: string; atMost: number };

export interface Fixture<F> {
  /** Copied to each side, so it must be cloneable: a port, a path. */
  value: F;
  teardown?(): unknown;
}

export interface Workload<F = unknown> {
  /** Unique among all groups. */
  name: string;
  /** Operations in a turn. */
  operations: number;
  /** Elapsed nanoseconds (the default), or bytes of heap that `run` leaves in use. */
  unit?: Unit;
  /** Measured turns. Default: 9. */
  turns?: number;
  /** Turns before those, checked but not counted. Default: 3. */
  warmUps?: number;
  /** The first is the one that the others are compared with. */
  sides: Side<F>[];
  targets: Target[];
  /** Throws unless a turn's result shows that all the work was done. */
  check(result: unknown, operations: number): void;
  /** Something that all sides share, such as a server. Runs in the main process. */
  fixture?(): Awaitable<Fixture<F>>;
  /** Gives the reason, if the workload cannot run here. */
  skip?(): Awaitable<string | undefined>;
}

export type Unit = 'ns' | 'B';

/** Workloads that can be run by one name. */
export interface Group {
  name: string;
  title: string;
  workloads: Workload[];
}
