import { checkInteger } from '@weir/core';
import { checkItems, isAsync, type Items } from './items.js';

/**
 * Groups items into arrays of `size`, for work done in waves. The last may be shorter. If the
 * source throws, the items before that are yielded first.
 */
export function batches<T>(
  items: Iterable<T> | AsyncIterable<T>,
  size: number,
): AsyncIterable<T[]> {
  return generate(checkItems(items), checkInteger('size', size, 1));
}

async function* generate<T>(items: Items<T>, size: number): AsyncGenerator<T[]> {
  const batch: T[] = [];
  try {
    if (isAsync(items)) {
      for await (const item of items) if (batch.push(item) === size) yield batch.splice(0);
    } else {
      // Not `for await`, which would wait for items that are promises.
      for (const item of items) if (batch.push(item) === size) yield batch.splice(0);
    }
  } catch (error) {
    if (batch.length > 0) yield batch;
    throw error;
  }
  if (batch.length > 0) yield batch;
}
