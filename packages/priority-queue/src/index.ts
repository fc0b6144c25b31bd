export { WeirError } from '@weir/core';
export { Priority } from './priority.js';
export { type Entry, PriorityQueue, type PriorityQueueOptions } from './priority-queue.js';
