import type { Task } from './task.js';

export type PoolState = 'running' | 'paused' | 'closing' | 'closed';

/** What keeps the next queued task from starting. */
export type HeldBy = 'paused' | 'workers' | 'key' | 'breaker' | 'rate' | 'shared';

/** `submitted = succeeded + failed + cancelled + running + queued + retrying`, at every moment. */
export interface PoolStats {
  /** Workers that have been created, and not yet destroyed. */
  workers: number;
  idleWorkers: number;
  limit: number;
  running: number;
  /** Attempts that timed out or were cancelled, and are still executing. */
  stopping: number;
  queued: number;
  /** Submitters waiting for room in the queue. */
  blocked: number;
  retrying: number;
  /** Tasks ever accepted. This and the rest are totals. */
  submitted: number;
  succeeded: number;
  failed: number;
  cancelled: number;
  /** Tasks that were never accepted. */
  rejected: number;
  retries: number;
  /** Keys that have tasks, or whose limits are still kept. */
  keys: number;
  /** `undefined` when no task is waiting for anything but its own delay. */
  heldBy: HeldBy | undefined;
}

export interface KeyStats extends Pick<ScaleEvent, 'limit' | 'pace' | 'reason'> {
  running: number;
  queued: number;
  retrying: number;
  heldBy: HeldBy | undefined;
}

export interface WorkerStats {
  id: number;
  state: 'idle' | 'running' | 'stopping';
  /** The task whose attempt it is executing. */
  task: Task | undefined;
  /** Attempts that returned on it. */
  succeeded: number;
  /** Attempts that threw on it. */
  failed: number;
}

/** In milliseconds, and 0 while `count` is. Percentiles are within 2% of the true value. */
export interface Percentiles {
  count: number;
  min: number;
  mean: number;
  p50: number;
  p90: number;
  p95: number;
  p99: number;
  max: number;
}

/** For each attempt: its time in the queue, and its time until it ended or timed out. */
export interface PoolTimings {
  wait: Percentiles;
  run: Percentiles;
}

export interface TaskEvent {
  task: Task;
}

export interface AttemptEvent extends TaskEvent {
  attempt: number;
  workerId: number;
}

export interface SuccessEvent extends TaskEvent {
  result: unknown;
}

export interface FailureEvent extends TaskEvent {
  error: unknown;
}

export interface TaskRetryEvent extends FailureEvent {
  /** The attempt that failed. */
  attempt: number;
  delay: number;
}

export interface TaskProgressEvent extends TaskEvent {
  value: unknown;
}

export interface ScaleEvent {
  workers: number;
  limit: number;
  /** Starts a second, if the scaling policy is pacing them. */
  pace?: number | undefined;
  /** Why the scaling policy made its last change, if it says. */
  reason?: string | undefined;
  /** Set if `limit`, `pace` and `reason` are those of one key's own policy. */
  key?: unknown;
}

/** Wraps an attempt. It must call `run`, and its result is the attempt's. */
export type Interceptor = (attempt: AttemptEvent, run: () => Promise<unknown>) => Promise<unknown>;

export interface PoolStateEvent {
  from: PoolState;
  to: PoolState;
}

/** Each event's name, and what its listener is given. */
export interface PoolEvents {
  /** A task was accepted, even if it then starts at once. */
  queued: TaskEvent;
  /** Emitted in the submitter's async context. */
  started: AttemptEvent;
  succeeded: SuccessEvent;
  failed: FailureEvent;
  cancelled: FailureEvent;
  retry: TaskRetryEvent;
  progress: TaskProgressEvent;
  abandoned: AttemptEvent;
  /** The number of workers, the limit or the pace changed. */
  scale: ScaleEvent;
  state: PoolStateEvent;
  idle: undefined;
  /** A failure that belongs to no task: a worker's `create`, a source, the scaling policy. */
  error: unknown;
}
