// What is read of each target, by shape, so that nobody has to install a package they do not use.

type Counts<Name extends string> = Readonly<Record<Name, number>>;
type Unsubscribe = () => void;

export interface TaskLike {
  readonly id: string;
  readonly status: string;
  readonly priority: number;
}

export interface StartEvent {
  task: TaskLike;
  attempt: number;
  workerId: number;
}

export interface FailureEvent {
  task: TaskLike;
  error: unknown;
}

export interface RetryEvent extends FailureEvent {
  attempt: number;
  delay: number;
}

export interface ScaleEvent {
  reason?: string | undefined;
  key?: unknown;
}

/** The optional members are those that the first release of the pool lacks. */
export interface PoolLike {
  readonly name: string | undefined;
  readonly pace?: number | undefined;
  intercept?(
    interceptor: (attempt: StartEvent, run: () => Promise<unknown>) => Promise<unknown>,
  ): Unsubscribe;
  tasks(): TaskLike[];
  stats(): Counts<'workers' | 'idleWorkers' | 'limit'> &
    Counts<'running' | 'stopping' | 'queued' | 'blocked' | 'retrying'> &
    Counts<'submitted' | 'succeeded' | 'failed' | 'cancelled' | 'rejected' | 'retries'> & {
      readonly keys?: number;
      readonly heldBy?: string | undefined;
    };
  on(name: 'queued' | 'succeeded', listener: (event: { task: TaskLike }) => void): Unsubscribe;
  on(name: 'started' | 'abandoned', listener: (event: StartEvent) => void): Unsubscribe;
  on(name: 'failed' | 'cancelled', listener: (event: FailureEvent) => void): Unsubscribe;
  on(name: 'scale', listener: (event: ScaleEvent) => void): Unsubscribe;
  on(name: 'retry', listener: (event: RetryEvent) => void): Unsubscribe;
}

export interface BreakerLike {
  readonly retryAfter: number;
  stats(): { state: string } & Counts<'succeeded' | 'failed' | 'ignored' | 'rejected' | 'opened'>;
}

export interface ResourcePoolLike {
  readonly min: number;
  readonly max: number;
  stats(): Counts<'size' | 'idle' | 'leased' | 'leases' | 'waiting' | 'created' | 'destroyed'>;
  on(name: 'leak', listener: () => void): Unsubscribe;
}

export interface SemaphoreLike {
  readonly capacity: number;
  readonly available: number;
  readonly waiting: number;
}

/** A `Pool`, `CircuitBreaker`, `ResourcePool` or `Semaphore`. */
export type InstrumentTarget = PoolLike | BreakerLike | ResourcePoolLike | SemaphoreLike;

function has(target: unknown, ...members: string[]): boolean {
  return typeof target === 'object' && target !== null && members.every((key) => key in target);
}

export const isPool = (target: unknown): target is PoolLike => has(target, 'tasks', 'stats', 'on');

export const isBreaker = (target: unknown): target is BreakerLike =>
  has(target, 'retryAfter', 'stats');

export const isResourcePool = (target: unknown): target is ResourcePoolLike =>
  has(target, 'min', 'max', 'stats', 'on');

// A KeyedSemaphore has the same members, but its counts are methods that take a key.
export const isSemaphore = (target: unknown): target is SemaphoreLike =>
  has(target, 'capacity', 'available', 'waiting') &&
  typeof (target as SemaphoreLike).waiting === 'number';
