import { BoundedQueue } from '@weir/bounded-queue';

export function queueOf(items, capacity = Infinity, options = undefined) {
  const queue = new BoundedQueue(capacity, options);
  for (const item of items) queue.tryPut(item);
  return queue;
}

export function closedQueueOf(items, reason = undefined) {
  const queue = queueOf(items);
  queue.close(reason);
  return queue;
}

export async function collect(source, items = []) {
  for await (const item of source) items.push(item);
  return items;
}

export const DONE = { value: undefined, done: true };
