import {
  type CapturedContext,
  captureContext,
  checkChoice,
  checkDuration,
  checkFunction,
  checkInteger,
  checkKeys,
  checkLimit,
  Deadlines,
  optional,
  type WaitOptions,
} from '@weir/core';

export interface CreateContext {
  /** Aborts at `createTimeout` and on close. It is made on first use, so do not spread this. */
  readonly signal: AbortSignal;
}

/** A resource that has room for another lease. */
export interface Candidate<R> {
  readonly resource: R;
  /** How many borrowers it has, or has been chosen for. */
  readonly load: number;
}

/** Chooses the resource to lend. A function gets them oldest first, and returns an index. */
export type Balance<R> =
  'newest' | 'round-robin' | 'least-loaded' | ((candidates: Candidate<R>[]) => number);

export interface ResourcePoolOptions<R> {
  /** Opens a resource. A failure is tried again with backoff, unless `retryable` is `false`. */
  create: (context: CreateContext) => R | PromiseLike<R>;
  /** Closes a resource. A failure is emitted as `'error'`. */
  destroy?: ((resource: R) => unknown) | undefined;
  /** Runs before each reuse. A resource that fails, throws or times out is destroyed. */
  validate?: ((resource: R) => boolean | PromiseLike<boolean>) | undefined;
  /** How many to keep open. Default: 0. */
  min?: number | undefined;
  /** Counts those being created, validated and destroyed too. Default: 10, or `min` if larger. */
  max?: number | undefined;
  /** How long a resource beyond `min` may stay idle. Default: 30,000. */
  idleTimeout?: number | undefined;
  /** The `timeout` of an `acquire` or `use` that gives none. Default: 30,000. */
  acquireTimeout?: number | undefined;
  /** Then the create counts as failed, and its place is free. Default: 30,000. */
  createTimeout?: number | undefined;
  /** Then the destroy counts as failed, and its place is free. Default: 5,000. */
  destroyTimeout?: number | undefined;
  /** Then the validation counts as failed. Default: 5,000. */
  validateTimeout?: number | undefined;
  /** With this many waiting, a caller for whom nothing can be opened is refused. Default: no limit. */
  maxWaiting?: number | undefined;
  /** The age at which a resource is retired, less a jitter of up to a tenth. Default: no limit. */
  maxLifetime?: number | undefined;
  /** The number of leases after which a resource is retired. Default: no limit. */
  maxUses?: number | undefined;
  /** How many may be idle at once. `min` comes first. Default: no limit. */
  maxIdle?: number | undefined;
  /** A lease held this long emits `'leak'`. Setting it costs a stack trace per lease. */
  leakTimeout?: number | undefined;
  /** How many borrowers one resource serves at once. Default: 1. */
  maxLeases?: number | undefined;
  /** Default: `'newest'`, or `'least-loaded'` if `maxLeases` is above 1. */
  balance?: Balance<R> | undefined;
}

export interface AcquireOptions extends WaitOptions {
  /** A larger priority is served first. Default: 0. */
  priority?: number | undefined;
}

export interface TryAcquireOptions {
  /**
   * With nothing idle, start a create if there is room. Its result is lent if it comes
   * synchronously, and pooled otherwise. Default: false.
   */
  create?: boolean | undefined;
}

const DURATIONS = {
  idleTimeout: 30_000,
  acquireTimeout: 30_000,
  createTimeout: 30_000,
  destroyTimeout: 5_000,
  validateTimeout: 5_000,
  maxLifetime: Infinity,
  leakTimeout: Infinity,
};

/** The names of the options, less `min`, which a keyed pool does not have. */
export const COMMON_KEYS = /* @__PURE__ */ Object.keys(DURATIONS).concat(
  ['create', 'destroy', 'validate', 'balance'],
  ['max', 'maxWaiting', 'maxUses', 'maxIdle', 'maxLeases'],
);

/** What the parts of a pool share: chiefly the options, checked and with their defaults. */
export interface Settings<R> extends Record<keyof typeof DURATIONS, number> {
  create: (context: CreateContext) => R | PromiseLike<R>;
  destroy: ((resource: R) => unknown) | undefined;
  validate: ((resource: R) => boolean | PromiseLike<boolean>) | undefined;
  min: number;
  max: number;
  maxWaiting: number;
  maxUses: number;
  maxIdle: number;
  maxLeases: number;
  balance: Balance<R>;
  /** The constructor's async context, in which `create`, `validate` and `destroy` run. */
  context: CapturedContext | undefined;
  /**
   * The deadlines that a waiting caller may depend on, which hold the process open while one waits.
   * The keys of a keyed pool share them: a caller on one can depend on another's destroy.
   */
  timeouts: Deadlines;
  /** The deadlines that nobody depends on. */
  chores: Deadlines;
}

export function toSettings<R>(options: ResourcePoolOptions<R>): Settings<R> {
  checkKeys('ResourcePool', options, [...COMMON_KEYS, 'min'], { timeout: 'acquireTimeout' });
  const durations = { ...DURATIONS };
  for (const name of Object.keys(durations) as (keyof typeof DURATIONS)[]) {
    durations[name] = optional(checkDuration, name, options[name]) ?? durations[name];
  }
  const min = optional(checkInteger, 'min', options.min, 0) ?? 0;
  const max = optional(checkLimit, 'max', options.max, 1) ?? Math.max(10, min);
  checkMinAndMax(min, max);
  const maxLeases = optional(checkLimit, 'maxLeases', options.maxLeases, 1) ?? 1;
  const { balance = maxLeases > 1 ? 'least-loaded' : 'newest' } = options;
  if (typeof balance !== 'function') {
    checkChoice('balance', balance, ['newest', 'round-robin', 'least-loaded']);
  }
  return {
    create: checkFunction('create', options.create),
    destroy: optional(checkFunction, 'destroy', options.destroy),
    validate: optional(checkFunction, 'validate', options.validate),
    min,
    max,
    maxWaiting: optional(checkLimit, 'maxWaiting', options.maxWaiting, 0) ?? Infinity,
    maxUses: optional(checkLimit, 'maxUses', options.maxUses, 1) ?? Infinity,
    maxIdle: optional(checkLimit, 'maxIdle', options.maxIdle, 0) ?? Infinity,
    maxLeases,
    balance,
    context: captureContext(),
    timeouts: new Deadlines(false),
    chores: new Deadlines(false),
    ...durations,
  };
}

export function checkMinAndMax(min: number, max: number): void {
  if (min > max) throw new RangeError(`min must be at most max, got min ${min} and max ${max}`);
}
