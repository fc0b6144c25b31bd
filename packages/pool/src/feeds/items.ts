import { invalid } from '@weir/core';

export type Items<T> = Iterable<T> | AsyncIterable<T>;

export function isAsync<T>(items: Items<T>): items is AsyncIterable<T> {
  return typeof (items as Partial<AsyncIterable<T>>)[Symbol.asyncIterator] === 'function';
}

export function checkItems<T>(items: Items<T>): Items<T> {
  if (items !== null && items !== undefined) {
    if (isAsync(items) || typeof items[Symbol.iterator] === 'function') return items;
  }
  throw invalid('items', 'an iterable or an async iterable', items);
}
