/**
 * Decides how many workers a pool may use. Each pool calls it once, so one policy value can serve
 * many pools. `bounds` is live: it follows `minWorkers` (but is at least 1) and `maxWorkers`.
 */
export type ScalingPolicy = (bounds: { min: number; max: number }) => Scaler;

/** One pool's instance of a policy. A number that a hook returns is the new limit, clamped. */
export interface Scaler {
  /** The limit to start with. */
  initial: number;
  /** Starts a second, or `Infinity` for no pacing. The pool reads it after each hook. */
  readonly pace?: number | undefined;
  /** A short, fixed phrase for why the limit or the pace last changed. */
  readonly reason?: string | undefined;
  /** Milliseconds between calls of `onTick`. Default: 1,000. */
  interval?: number | undefined;
  /** Called as each attempt succeeds, fails or times out. Cancellations are not reported. */
  onSample?(sample: ScalingSample): number | void;
  /** Called every `interval` while the pool has work or the limit is still changing. */
  onTick?(load: ScalingLoad): number | void;
}

/** An attempt that has just ended. */
export interface ScalingSample {
  /** How long it ran, in milliseconds, without its time in the pool's queue. */
  duration: number;
  /** When it ended, in milliseconds since 1970, on a clock that never steps. Spreading drops it. */
  readonly time?: number | undefined;
  outcome: 'success' | 'failure' | 'timeout';
  /** What it threw or timed out with. */
  error?: unknown;
  /** Attempts in flight, this one included. */
  running: number;
  limit: number;
}

/** The pool's load at a tick. */
export interface ScalingLoad {
  limit: number;
  running: number;
  /** Tasks that are ready to start, and blocked submitters. */
  queued: number;
  /** Whether every allowed worker was busy at some moment since the last tick. */
  saturated: boolean;
}
