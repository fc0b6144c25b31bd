import type { TransferListItem } from 'node:worker_threads';
import { invalid } from '@weir/core';
import { type ThreadGlobals, TRANSFERS } from './shared/protocol.js';

/**
 * In a worker module: marks a value that a task returns or yields, so that the objects in `list`
 * are moved and not copied. Gives `value` itself, so the task can also be called directly.
 */
export function transfer<T>(value: T, list: readonly TransferListItem[]): T {
  if (!Array.isArray(list)) throw invalid('list', 'an array', list);
  if (Object(value) === value) (globalThis as ThreadGlobals)[TRANSFERS]?.set(value as object, list);
  return value;
}
