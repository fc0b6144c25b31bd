/**
 * What an `OrderedList` keeps: lowest `key` first, then lowest `order`.
 *
 * Nodes made once per call are object literals of this shape, not instances of a subclass: V8
 * builds a literal inline, and puts it straight into old space if its kind tends to live long.
 */
export class OrderedNode {
  key: number;
  order: number;
  /** The list that holds this node now. */
  list: object | undefined = undefined;
  /** The node before this one in its run or, for the head of a run, its index in the heap. */
  previous: this | number = 0;
  next: this | undefined = undefined;

  constructor(key: number, order: number) {
    this.key = key;
    this.order = order;
  }
}

const MAX_OPEN_RUNS = 8;
// Four children halve the levels of a binary heap, and their keys share a cache line.
const ARITY = 4;

function compare(a: OrderedNode, b: OrderedNode): number {
  return a.key - b.key || a.order - b.order;
}

/**
 * The one ordered collection under every line of waiters, deadlines and tasks.
 *
 * Arrivals are nearly always in order already within their priority or duration. So nodes are
 * chained into sorted runs, and only the head of each run is in a heap. With a few priorities every
 * operation is O(1); with arbitrary keys it is O(log n).
 *
 * Here and in the pool's hottest classes members are `private`: Node 20 is slower with `#`.
 */
export class OrderedList<N extends OrderedNode> {
  size = 0;
  /** The first node of each run, as a heap. */
  readonly heads: N[] = [];
  /** The keys of `#heads`, side by side, so that sifting does not chase pointers. */
  private readonly keys: number[] = [];
  /** The last nodes of the runs that can still grow, latest in the order first. */
  private readonly tails: N[] = [];

  first(): N | undefined {
    return this.size === 0 ? undefined : this.heads[0];
  }

  add(node: N): void {
    node.list = this;
    this.size++;
    const { key, order } = node;
    const tails = this.tails;
    for (let i = 0; i < tails.length; i++) {
      const tail = tails[i]!;
      if (tail.key < key || (tail.key === key && tail.order < order)) {
        tail.next = node;
        node.previous = tail;
        tails[i] = node;
        return;
      }
    }
    if (tails.length === MAX_OPEN_RUNS) this.closeRun(0);
    tails.push(node);
    this.siftUp(node, this.heads.length);
  }

  /** Returns false if the node is not in this list. */
  remove(node: N): boolean {
    if (node.list !== this) return false;
    const { previous, next } = node;
    node.list = node.next = undefined;
    node.previous = 0;
    this.size--;

    if (typeof previous !== 'number') {
      previous.next = next;
      if (next !== undefined) next.previous = previous;
      else {
        const run = this.tails.indexOf(node);
        if (run >= 0) this.tails[run] = previous;
      }
    } else if (next !== undefined) {
      if (this.heads.length === 1) this.place(next, next.key, 0);
      else this.siftDown(next, previous);
    } else {
      const run = this.tails.indexOf(node);
      if (run >= 0) this.closeRun(run);
      this.keys.pop();
      const last = this.heads.pop()!;
      if (last !== node) {
        if (compare(last, node) < 0) this.siftUp(last, previous);
        else this.siftDown(last, previous);
      }
    }
    return true;
  }

  /** A copy, in order. */
  toArray(): N[] {
    const nodes: N[] = [];
    for (const head of this.heads) {
      for (let node: N | undefined = head; node; node = node.next) nodes.push(node);
    }
    return nodes.sort(compare);
  }

  private closeRun(run: number): void {
    const tails = this.tails;
    for (let i = run + 1; i < tails.length; i++) tails[i - 1] = tails[i]!;
    tails.pop();
  }

  private siftUp(node: N, index: number): void {
    const heads = this.heads;
    const keys = this.keys;
    const { key } = node;
    while (index > 0) {
      const parent = ((index - 1) / ARITY) | 0;
      const parentKey = keys[parent]!;
      if (parentKey < key || (parentKey === key && heads[parent]!.order < node.order)) break;
      this.place(heads[parent]!, parentKey, index);
      index = parent;
    }
    this.place(node, key, index);
  }

  private siftDown(node: N, index: number): void {
    const heads = this.heads;
    const keys = this.keys;
    const { key } = node;
    for (let child = index * ARITY + 1; child < keys.length; child = index * ARITY + 1) {
      const end = Math.min(child + ARITY, keys.length);
      let least = child;
      let leastKey = keys[child]!;
      while (++child < end) {
        const childKey = keys[child]!;
        if (
          childKey < leastKey ||
          (childKey === leastKey && heads[child]!.order < heads[least]!.order)
        ) {
          least = child;
          leastKey = childKey;
        }
      }
      if (key < leastKey || (key === leastKey && node.order < heads[least]!.order)) break;
      this.place(heads[least]!, leastKey, index);
      index = least;
    }
    this.place(node, key, index);
  }

  private place(node: N, key: number, index: number): void {
    this.heads[index] = node;
    this.keys[index] = key;
    node.previous = index;
  }
}

/** How many nodes come before this one, or -1 if it is not in the list. Linear in the answer. */
export function positionIn<N extends OrderedNode>(list: OrderedList<N>, target: N): number {
  if (target.list !== list) return -1;
  let count = 0;
  for (const head of list.heads) {
    for (let node: N | undefined = head; node && compare(node, target) < 0; node = node.next)
      count++;
  }
  return count;
}
