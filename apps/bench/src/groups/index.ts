import type { Group } from '../harness/workload.js';
import { boundedQueue } from './bounded-queue.js';
import { bullmq } from './bullmq.js';
import { growth } from './growth.js';
import { map } from './map.js';
import { pool } from './pool.js';
import { priorityQueue } from './priority-queue.js';
import { resilience } from './resilience.js';
import { resourcePool } from './resource-pool.js';
import { resque } from './resque.js';
import { semaphore } from './semaphore.js';
import { threads } from './threads.js';

export const groups: Group[] = [
  pool,
  map,
  semaphore,
  boundedQueue,
  priorityQueue,
  resilience,
  resourcePool,
  resque,
  threads,
  bullmq,
  growth,
];
