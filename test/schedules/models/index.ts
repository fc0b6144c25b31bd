import { boundedQueue, broadcast, merging } from './bounded-queue.js';
import { circuitBreaker } from './circuit-breaker.js';
import { consume } from './consume.js';
import { againstAsyncMutex, keyedSemaphore, mutex, rwLock, semaphore } from './locks.js';
import { maps, taskGroup } from './many.js';
import { plainPool, pool } from './pool/index.js';
import { priorityQueue } from './priority-queue.js';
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
  consume,
  map: maps,
  'task-group': taskGroup,
  // Last, because every promise in a process is slower once it has used AsyncLocalStorage.
  'plain-pool': plainPool,
  pool,
};
