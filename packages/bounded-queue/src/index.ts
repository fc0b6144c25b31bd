export { ClosedError, QueueFullError, TimeoutError, type WaitOptions, WeirError } from '@weir/core';
export {
  BoundedQueue,
  type BoundedQueueOptions,
  type TakeBatchOptions,
  type WhenFull,
} from './bounded-queue.js';
export { Broadcast } from './broadcast.js';
export { merge, type MergeOptions } from './merge.js';
export type { QueueIterator } from './queue-iterator.js';
export { select, type Selected } from './select.js';
