import type { Group } from '../harness/workload.js';
import { priorityQueue } from './priority-queue.js';
import { resilience } from './resilience.js';
import { semaphore } from './semaphore.js';

export const groups: Group[] = [semaphore, priorityQueue, resilience];
