import {
  checkBoolean,
  checkDuration,
  checkFinite,
  checkFunction,
  checkKeys,
  invalid,
  nodesOf,
  now,
  OrderedList,
  type OrderedNode,
  positionIn,
} from '@weir/core';

export interface PriorityQueueOptions {
  /**
   * Milliseconds of waiting that are worth one level of priority. `Infinity` turns aging off.
   * Default: 30,000.
   */
  agingInterval?: number | undefined;
  /** The clock that ages are measured on. Default: `performance.now()`, in whole milliseconds. */
  now?: (() => number) | undefined;
  /** Pop the newest item of a priority first. Such a queue does not age. Default: false. */
  newestFirst?: boolean | undefined;
}

declare const itemType: unique symbol;

/** An opaque handle on a pushed item. */
export interface Entry<T> {
  readonly [itemType]: T;
}

interface Node<T> extends OrderedNode {
  readonly item: T;
  readonly pushedAt: number;
}

/** Past this, a priority times the aging interval is about to overflow to `Infinity`. */
const MAX_HEAD_START = 1e300;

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
  readonly #msPerLevel: number;
  readonly #now: (() => number) | undefined;
  readonly #direction: 1 | -1;
  #latest: number | undefined;

  constructor(options: PriorityQueueOptions = {}) {
    checkKeys('PriorityQueue', options, ['agingInterval', 'now', 'newestFirst']);
    const { newestFirst = false, agingInterval = newestFirst ? Infinity : 30_000 } = options;
    this.#direction = checkBoolean('newestFirst', newestFirst) ? -1 : 1;
    this.#ages = checkDuration('agingInterval', agingInterval) !== Infinity;
    if (newestFirst && this.#ages) {
      throw invalid('agingInterval', 'Infinity with newestFirst', agingInterval, 'number');
    }
    this.#msPerLevel = this.#ages ? agingInterval : 1;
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
    const earlier = since === undefined ? undefined : checkSince(since);
    const pushedAt = earlier ? earlier.pushedAt : this.#ages ? this.#readClock() : 0;
    const node: Node<T> = {
      key: this.#key(pushedAt, priority),
      order: earlier ? earlier.order : ++arrivals * this.#direction,
      list: undefined,
      previous: 0,
      next: undefined,
      item,
      pushedAt,
    };
    this.#nodes.add(node);
    return node as unknown as Entry<T>;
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
    node.key = this.#key(node.pushedAt, priority);
    this.#nodes.add(node);
    return true;
  }

  /** How many items would pop before this one, or -1 if it has left. O(n). */
  position(entry: Entry<T>): number {
    return positionIn(this.#nodes, asNode(entry));
  }

  /** The items in the order they would pop. */
  toArray(): T[] {
    return nodesOf(this.#nodes).map((node) => node.item);
  }

  #key(pushedAt: number, priority: number): number {
    const headStart = priority * this.#msPerLevel;
    // Such priorities would all tie, so they go beyond every other key, ordered by priority alone.
    // The division keeps the sum finite.
    return Math.abs(headStart) < MAX_HEAD_START
      ? pushedAt - headStart
      : -Math.sign(priority) * MAX_HEAD_START - priority / 4;
  }

  #readClock(): number {
    // A whole number is stored in the node itself, where a fraction would be allocated beside it.
    if (this.#now === undefined) return Math.floor(now());
    const time = checkFinite('now()', this.#now());
    // A caller's clock may step back, and equal priorities must still leave in arrival order.
    if (this.#latest === undefined || time > this.#latest) this.#latest = time;
    return this.#latest;
  }
}

function checkSince(since: Entry<unknown>): Node<unknown> {
  const node = since as unknown as Node<unknown> | null;
  if (typeof node?.pushedAt === 'number') return node;
  throw invalid('since', 'an Entry', since);
}

function asNode<T>(entry: Entry<T>): Node<T> {
  if (typeof entry === 'object' && entry !== null) return entry as unknown as Node<T>;
  throw invalid('entry', 'an Entry returned by push', entry);
}
