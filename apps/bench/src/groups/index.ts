import type { Group } from '../harness/workload.js';
import { boundedQueue } from './bounded-queue.js';
import { priorityQueue } from './priority-queue.js';
import { resilience } from './resilience.js';
import { resourcePool } from './resource-pool.js';
import { semaphore } from './semaphore.js';

export const groups: Group[] = [semaphore, boundedQueue, priorityQueue, resilience, resourcePool];
