import type { Group } from '../harness/workload.js';
import { priorityQueue } from './priority-queue.js';

export const groups: Group[] = [priorityQueue];
