import { againstAsyncMutex } from './async-mutex.js';
import { circuitBreaker } from './circuit-breaker.js';
import { faultyPool, tenantPool } from './gated/index.js';
import { keyedSemaphore, mutex, rwLock, semaphore } from './locks.js';
import { consume } from './pool/consume.js';
import { plainPool, pool } from './pool/index.js';
import { maps } from './pool/map.js';
import { taskGroup } from './pool/task-group.js';
import { priorityQueue } from './priority-queue.js';
import { boundedQueue } from './queues/bounded-queue.js';
import { broadcast } from './queues/broadcast.js';
import { merging } from './queues/merge.js';
import { rateLimiter } from './rate-limiter.js';
import { keyedResourcePool, resourcePool } from './resource-pool.js';
import { retry } from './retry.js';

/** A run of all the models is divided among them by `share`, in per cent. */
export const models = {
  // The maximums, the order of waiters, and that each resource is destroyed once, never while lent.
  'resource-pool': resourcePool,
  'keyed-resource-pool': keyedResourcePool,
  // From here to the rate limiter: the exact outcome of every call, and when it comes.
  semaphore,
  mutex,
  'keyed-semaphore': keyedSemaphore,
  'rw-lock': rwLock,
  'async-mutex': againstAsyncMutex, // The same calls get the same grants from both.
  'bounded-queue': boundedQueue,
  broadcast,
  merge: merging, // Only that each item is delivered, dropped or left queued, once and in order.
  'priority-queue': priorityQueue,
  retry,
  'circuit-breaker': circuitBreaker,
  'rate-limiter': rateLimiter,
  // Last, because every promise in a process is slower once it has used AsyncLocalStorage.
  consume, // One right report for each delivery.
  // Results and their order, concurrency, stopping at a failure, and closing the source.
  map: maps,
  'task-group': taskGroup,
  // Each start respects the limit, the key, the order, the delay, the breaker and the rate. Each
  // outcome has a cause, `stats()` matches the model, and nothing waits that could start.
  'plain-pool': plainPool,
  pool,
  // A hook, or a user's own breaker or limiter, throws once. At most one task fails for it.
  'faulty-pool': faultyPool,
  // Costs and corrections, pauses, each key's gates and when it is forgotten, `keepOrder`, `join`,
  // `hold`, interceptors, a shared limit's permits, `heldBy` and `keyStats`.
  'tenant-pool': tenantPool,
};
