import { type Entry, PriorityQueue, type PriorityQueueOptions } from '@weir/priority-queue';
import type { Job, Key } from '../task/job.js';
import type { PoolSettings } from '../task/pool-settings.js';

/** Whatever stands in a line. It is in one at a time, with its place in `entry`. */
export type Queued = Pick<Job, 'settings' | 'key' | 'entry'>;

export interface Line<T extends Queued = Job> {
  readonly size: number;
  /** How many could leave together, as far as their keys allow. */
  readonly startable: number;
  /** One that has an entry already keeps its age. */
  push(item: T): void;
  /** The next of the startable. */
  peek(): T | undefined;
  /** Removes the one that `peek` gave, because its turn has come. */
  take(item: T): void;
  remove(item: T): void;
  /** Moves one whose priority has changed. */
  reorder(item: T): void;
  position(item: T): number;
  toArray(): T[];
  /** Those of one key, if this line keeps keys apart and has any. */
  laneOf(key: Key): Pick<Line<T>, 'size' | 'peek'> | undefined;
}

/** Makes a line that passes over a key once `roomOf` it is 0, if the pool has such keys. */
export type NewLine = <T extends Queued = Job>(
  order: PriorityQueueOptions,
  roomOf: (key: Key) => number,
  among?: PoolSettings['order'],
) => Line<T>;

/** A line that takes no notice of keys. */
export class PlainLine<T extends Queued> implements Line<T> {
  private readonly items: PriorityQueue<T>;

  constructor(order: PriorityQueueOptions) {
    this.items = new PriorityQueue(order);
  }

  get size(): number {
    return this.items.size;
  }

  get startable(): number {
    return this.items.size;
  }

  push(item: T): void {
    item.entry = this.items.push(item, item.settings.priority, item.entry);
  }

  peek(): T | undefined {
    return this.items.peek();
  }

  take(): void {
    this.items.pop();
  }

  remove(item: T): void {
    if (item.entry) this.items.remove(item.entry as Entry<T>);
  }

  reorder(item: T): void {
    this.items.setPriority(item.entry as Entry<T>, item.settings.priority);
  }

  position(item: T): number {
    return this.items.position(item.entry as Entry<T>);
  }

  toArray(): T[] {
    return this.items.toArray();
  }

  laneOf(): undefined {
    return undefined;
  }
}
