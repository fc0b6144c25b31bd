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
  'resource-pool': resourcePool,
  'keyed-resource-pool': keyedResourcePool,
  semaphore,
  mutex,
  'keyed-semaphore': keyedSemaphore,
  'rw-lock': rwLock,
  'async-mutex': againstAsyncMutex,
  'bounded-queue': boundedQueue,
  broadcast,
  merge: merging,
  'priority-queue': priorityQueue,
  retry,
  'circuit-breaker': circuitBreaker,
  'rate-limiter': rateLimiter,
  // Last, because every promise in a process is slower once it has used AsyncLocalStorage.
  consume,
  map: maps,
  'task-group': taskGroup,
  'plain-pool': plainPool,
  pool,
  'faulty-pool': faultyPool,
  'tenant-pool': tenantPool,
};
