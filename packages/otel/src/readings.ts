import type { Scope } from './scope.js';
import type { BreakerLike, PoolLike, ResourcePoolLike, SemaphoreLike } from './targets.js';

// Nothing here listens to 'error': that would stop the target from logging it.

const HOLDERS = ['paused', 'workers', 'key', 'breaker', 'rate', 'shared'];

/** A policy of the user's own may give any text as its reason, and labels must be few. */
const MAX_REASONS = 20;

/** 1 for the current state and 0 for the others, since an exporter may repeat what is left out. */
function flags(states: Iterable<string>, current: string | undefined): Record<string, number> {
  return Object.fromEntries(Array.from(states, (state) => [state, state === current ? 1 : 0]));
}

/** Gives the function that reads the flags of the reasons so far. A key's own policy is left out. */
function followReasons(pool: PoolLike, scope: Scope): () => Record<string, number> {
  const seen = new Set<string>();
  let last: string | undefined;
  scope.onClose(
    pool.on('scale', ({ key, reason }) => {
      if (key !== undefined) return;
      last =
        reason === undefined || seen.has(reason) || seen.size < MAX_REASONS ? reason : '_OTHER';
      if (last !== undefined) seen.add(last);
    }),
  );
  return () => flags(seen, last);
}

export function observePool(pool: PoolLike, scope: Scope): void {
  scope.observe(() => pool.stats(), {
    'worker.count': {
      kind: 'level',
      unit: '{worker}',
      description: 'Workers that exist',
      by: 'weir.worker.state',
      read: ({ workers, idleWorkers }) => ({ idle: idleWorkers, used: workers - idleWorkers }),
    },
    'worker.limit': {
      kind: 'level',
      unit: '{worker}',
      description: 'Attempts that may run at once',
      read: ({ limit }) => limit,
    },
    'scaling.pace': {
      kind: 'rate',
      unit: '{attempt}/s',
      description: 'Starts a second that the scaling policy allows, or 0 if it sets no pace',
      read: () => pool.pace ?? 0,
    },
    'scaling.status': {
      kind: 'level',
      unit: '{pool}',
      description: "1 for the reason for the scaling policy's last change, and 0 for the others",
      by: 'weir.scaling.reason',
      read: followReasons(pool, scope),
    },
    held: {
      kind: 'level',
      unit: '{pool}',
      description: '1 for what keeps the next queued task from starting, and 0 for the others',
      by: 'weir.held_by',
      read: ({ heldBy }) => flags(HOLDERS, heldBy),
    },
    'key.count': {
      kind: 'level',
      unit: '{key}',
      description: 'Keys that have tasks, or whose limits are still kept',
      read: ({ keys = 0 }) => keys,
    },
    'task.count': {
      kind: 'level',
      unit: '{task}',
      description: 'Unfinished tasks',
      by: 'weir.task.state',
      read: ({ blocked, queued, running, retrying }) => ({ blocked, queued, running, retrying }),
    },
    'task.submitted': {
      kind: 'total',
      unit: '{task}',
      description: 'Tasks that were accepted',
      read: ({ submitted }) => submitted,
    },
    'task.rejected': {
      kind: 'total',
      unit: '{task}',
      description: 'Tasks that were never accepted',
      read: ({ rejected }) => rejected,
    },
    'task.finished': {
      kind: 'total',
      unit: '{task}',
      description: 'Accepted tasks that have settled',
      by: 'weir.outcome',
      read: ({ succeeded, failed, cancelled }) => ({ succeeded, failed, cancelled }),
    },
    'attempt.retried': {
      kind: 'total',
      unit: '{attempt}',
      description: 'Failed attempts for which a retry was scheduled',
      read: ({ retries }) => retries,
    },
    'attempt.stopping': {
      kind: 'level',
      unit: '{attempt}',
      description: 'Attempts that timed out or were cancelled, and are still executing',
      read: ({ stopping }) => stopping,
    },
  });
  const abandoned = scope.counter(
    'attempt.abandoned',
    '{attempt}',
    'Attempts that outlasted the grace period',
  );
  scope.onClose(pool.on('abandoned', () => abandoned.add(1, scope.attributes)));
}

export function observeBreaker(breaker: BreakerLike, scope: Scope): void {
  scope.observe(() => breaker.stats(), {
    status: {
      kind: 'level',
      unit: '{circuit_breaker}',
      description: '1 for the state that the breaker is in, and 0 for the others',
      by: 'weir.circuit_breaker.state',
      read: ({ state }) => flags(['closed', 'open', 'half-open'], state),
    },
    calls: {
      kind: 'total',
      unit: '{call}',
      description: 'Calls that have ended or were refused',
      by: 'weir.outcome',
      read: ({ succeeded, failed, ignored, rejected }) => ({
        succeeded,
        failed,
        ignored,
        rejected,
      }),
    },
    openings: {
      kind: 'total',
      unit: '{opening}',
      description: 'Times that the breaker opened',
      read: ({ opened }) => opened,
    },
  });
}

export function observeResourcePool(pool: ResourcePoolLike, scope: Scope): void {
  scope.observe(() => pool.stats(), {
    'resource.count': {
      kind: 'level',
      unit: '{resource}',
      description: 'Resources that count towards the limit',
      by: 'weir.resource.state',
      read: ({ size, idle, leased }) => ({ idle, used: leased, pending: size - idle - leased }),
    },
    'resource.limit': {
      kind: 'level',
      unit: '{resource}',
      description: 'Resources that may exist at once',
      read: () => pool.max,
    },
    'resource.created': {
      kind: 'total',
      unit: '{resource}',
      description: 'Resources that were created',
      read: ({ created }) => created,
    },
    'resource.destroyed': {
      kind: 'total',
      unit: '{resource}',
      description: 'Resources that were destroyed',
      read: ({ destroyed }) => destroyed,
    },
    'lease.count': {
      kind: 'level',
      unit: '{lease}',
      description: 'Leases that have not been returned',
      read: ({ leases }) => leases,
    },
    'waiter.count': {
      kind: 'level',
      unit: '{waiter}',
      description: 'Callers waiting for a lease',
      read: ({ waiting }) => waiting,
    },
  });
  const leaked = scope.counter('lease.leaked', '{lease}', 'Leases held past the leak timeout');
  scope.onClose(pool.on('leak', () => leaked.add(1, scope.attributes)));
}

export function observeSemaphore(semaphore: SemaphoreLike, scope: Scope): void {
  scope.observe(() => semaphore, {
    'permit.limit': {
      kind: 'level',
      unit: '{permit}',
      description: 'The capacity',
      read: ({ capacity }) => capacity,
    },
    'permit.available': {
      kind: 'level',
      unit: '{permit}',
      description: 'The capacity that is not held',
      read: ({ available }) => available,
    },
    'waiter.count': {
      kind: 'level',
      unit: '{waiter}',
      description: 'Callers waiting for a permit',
      read: ({ waiting }) => waiting,
    },
  });
}
