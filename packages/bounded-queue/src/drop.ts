import { reportUncaught } from '@weir/core';

/** `onDrop` is a listener: what it throws is reported as uncaught, and fails no call. */
export function reportDrop<T>(onDrop: ((item: T) => void) | undefined, item: T): void {
  try {
    onDrop?.(item);
  } catch (error) {
    reportUncaught(error);
  }
}
