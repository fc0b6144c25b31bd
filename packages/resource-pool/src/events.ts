/**
 * Why a resource was destroyed:
 * - `'idle'`, `'lifetime'`, `'uses'`: it reached `idleTimeout`, `maxLifetime` or `maxUses`;
 * - `'invalid'`: it failed `validate`;
 * - `'discarded'`: by `lease.destroy()` or `invalidate`;
 * - `'surplus'`: it was beyond `max` or `maxIdle`, or another key needed its place;
 * - `'closed'`: the pool closed.
 */
export type DestroyReason =
  'idle' | 'lifetime' | 'uses' | 'invalid' | 'discarded' | 'surplus' | 'closed';

export interface CreateEvent<R> {
  readonly resource: R;
}

export interface DestroyEvent<R> {
  readonly resource: R;
  readonly reason: DestroyReason;
  /** What `validate` threw, or its `TimeoutError`. */
  readonly error?: unknown;
}

export interface LeakEvent<R> {
  readonly resource: R;
  /** Its stack points to the line that acquired the lease. */
  readonly error: Error;
}

export interface ResourcePoolEvents<R> {
  create: CreateEvent<R>;
  /** Emitted once the destroy has ended or timed out. */
  destroy: DestroyEvent<R>;
  /** What a create or a destroy failed with. */
  error: unknown;
  leak: LeakEvent<R>;
}

export type EventSink<R> = <N extends keyof ResourcePoolEvents<R>>(
  name: N,
  payload: ResourcePoolEvents<R>[N],
) => void;

/** How the parts of a pool report upward. */
export interface Reporter<R> {
  readonly emit: EventSink<R>;
  /** The counts have changed, so there may be something to lend, create or retire. */
  readonly onChange: () => void;
}

export const EVENT_NAMES = ['create', 'destroy', 'error', 'leak'] as const;
