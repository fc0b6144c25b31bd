import {
  checkBoolean,
  checkDuration,
  checkFinite,
  checkFunction,
  checkKeys,
  invalid,
  now,
  OrderedList,
  OrderedNode,
} from '@weir/core';

export interface PriorityQueueOptions {
  /**
   * Milliseconds of waiting that are worth one level of priority. `Infinity` turns aging off.
   * Default: 30,000.
   */
  agingInterval?: number | undefined;
  /** The clock that ages are measured on. Default: `performance.now()`. */
  now?: (() => number) | undefined;
  /** Pop the newest item of a priority first. Such a queue does not age. Default: false. */
  newestFirst?: boolean | undefined;
}

declare const itemType: unique symbol;

/** An opaque handle on a pushed item. */
export interface Entry<T> {
  readonly [itemType]: T;
}

class Node<T> extends OrderedNode implements Entry<T> {
  declare readonly [itemType]: T;
  readonly item: T;
  /** Unset while the key is the time itself, as it is at priority 0: a double costs an allocation. */
  private time: number | undefined = undefined;

  constructor(item: T, pushedAt: number, order: number) {
    super(pushedAt, order);
    this.item = item;
  }

  get pushedAt(): number {
    return this.time ?? this.key;
  }

  setHeadStart(headStart: number): void {
    this.time = this.pushedAt;
    this.key = this.time - headStart;
  }
}

// Scaling by a power of two changes no comparison, and keeps the largest priorities finite.
const SCALE = 2 ** -64;

// Shared by all queues, so that an entry of one can give its place in time to an item of another.
let arrivals = 0;

/**
 * A stable priority queue in which an item gains one level for each `agingInterval` it waits.
 *
 * All items age at one rate, so each is ordered by the fixed key
 * `pushedAt - priority * agingInterval`, and nothing is ever sorted again.
 */
export class PriorityQueue<T> {
  readonly #nodes = new OrderedList<Node<T>>();
  readonly #ages: boolean;
  readonly #levelWorth: number;
  readonly #now: (() => number) | undefined;
  readonly #direction: 1 | -1;
  #latest = -Infinity;

  constructor(options: PriorityQueueOptions = {}) {
    checkKeys('PriorityQueue', options, ['agingInterval', 'now', 'newestFirst']);
    const { newestFirst = false, agingInterval = newestFirst ? Infinity : 30_000 } = options;
    this.#direction = checkBoolean('newestFirst', newestFirst) ? -1 : 1;
    this.#ages = checkDuration('agingInterval', agingInterval) !== Infinity;
    if (newestFirst && this.#ages) {
      throw invalid('agingInterval', 'Infinity with newestFirst', agingInterval, 'number');
    }
    this.#levelWorth = Math.min(agingInterval * SCALE, 1);
    this.#now = options.now === undefined ? undefined : checkFunction('now', options.now);
  }

  get size(): number {
    return this.#nodes.size;
  }

  /**
   * Adds an item. With `since`, an earlier entry of this queue or of one with the same options, the
   * item counts as having arrived when that one did: this is how a retry keeps its age.
   */
  push(item: T, priority = 0, since?: Entry<unknown>): Entry<T> {
    checkFinite('priority', priority);
    if (since !== undefined && !(since instanceof Node)) throw invalid('since', 'an Entry', since);
    const pushedAt = since ? since.pushedAt : this.#ages ? this.#readClock() * SCALE : 0;
    const order = since ? since.order : ++arrivals * this.#direction;
    const node = new Node(item, pushedAt, order);
    if (priority !== 0) node.setHeadStart(priority * this.#levelWorth);
    this.#nodes.add(node);
    return node;
  }

  pop(): T | undefined {
    const node = this.#nodes.first();
    if (node === undefined) return undefined;
    this.#nodes.remove(node);
    return node.item;
  }

  peek(): T | undefined {
    return this.#nodes.first()?.item;
  }

  clear(): void {
    while (this.size > 0) this.pop();
  }

  /** Returns false if the item has already left. */
  remove(entry: Entry<T>): boolean {
    return this.#nodes.remove(asNode(entry));
  }

  /** The item keeps its age. Returns false if it has already left. */
  setPriority(entry: Entry<T>, priority: number): boolean {
    checkFinite('priority', priority);
    const node = asNode(entry);
    if (!this.#nodes.remove(node)) return false;
    node.setHeadStart(priority * this.#levelWorth);
    this.#nodes.add(node);
    return true;
  }

  /** How many items would pop before this one, or -1 if it has left. O(n). */
  position(entry: Entry<T>): number {
    return this.#nodes.position(asNode(entry));
  }

  /** The items in the order they would pop. */
  toArray(): T[] {
    return this.#nodes.toArray().map((node) => node.item);
  }

  #readClock(): number {
    if (this.#now === undefined) return now();
    // A caller's clock may step back, and equal priorities must still leave in arrival order.
    return (this.#latest = Math.max(this.#latest, checkFinite('now()', this.#now())));
  }
}

function asNode<T>(entry: Entry<T>): Node<T> {
  if (typeof entry === 'object' && entry !== null) return entry as Node<T>;
  throw invalid('entry', 'an Entry returned by push', entry);
}
