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

/** `add` searches the runs that can still grow, so only this many may. */
const MAX_OPEN_RUNS = 16;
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
 */
export class OrderedList<N extends OrderedNode> {
  size = 0;
  /** The first node of each run, as a heap. */
  readonly heads: N[] = [];
  /** The keys of `heads`, side by side, so that sifting does not chase pointers. */
  readonly keys: number[] = [];
  /** The last nodes of the runs that can still grow, latest in the order first. */
  readonly tails: N[] = [];

  first(): N | undefined {
    return this.size > 0 ? this.heads[0] : undefined;
  }

  add(node: N): void {
    const { tails } = this;
    node.list = this;
    if (this.size++ === 0) return place(this, (tails[0] = node), node.key, 0);
    for (let run = 0; run < tails.length; run++) {
      const tail = tails[run]!;
      // Spelled out: through `compare`, a busy pool is measurably slower.
      if (tail.key < node.key || (tail.key === node.key && tail.order < node.order)) {
        node.previous = tail;
        tails[run] = tail.next = node;
        return;
      }
    }
    beginRun(this, node);
  }

  /** Returns false if the node is not in this list. */
  remove(node: N): boolean {
    if (node.list !== this) return false;
    const { previous, next } = node;
    node.list = node.next = undefined;
    node.previous = 0;
    // The arrays keep their first place: a list that is mostly empty would resize them each time.
    if (--this.size === 0) this.heads[0] = this.tails[0] = undefined as never;
    else if (next === undefined) removeTail(this, node, previous);
    else if (typeof previous !== 'number') (previous.next = next).previous = previous;
    else if (this.heads.length === 1) place(this, next, next.key, 0);
    else sift(this, next, previous);
    return true;
  }
}

function beginRun<N extends OrderedNode>(list: OrderedList<N>, node: N): void {
  if (list.tails.push(node) > MAX_OPEN_RUNS) list.tails.shift();
  sift(list, node, list.heads.length);
}

function removeTail<N extends OrderedNode>(
  list: OrderedList<N>,
  node: N,
  previous: N | number,
): void {
  const { heads, keys, tails } = list;
  // Which of the runs that can still grow ends with this node, if any.
  const run = tails.indexOf(node);
  if (typeof previous !== 'number') {
    previous.next = undefined;
    if (run >= 0) tails[run] = previous;
    return;
  }
  // A run that empties is nearly always the last. Closing those after it too is harmless.
  while (run >= 0 && run < tails.length) tails.pop();
  keys.pop();
  const last = heads.pop()!;
  if (last !== node) sift(list, last, previous);
}

/** Fills the gap at `index` in the heap with `node`, moving it down or up as far as it must go. */
function sift<N extends OrderedNode>(list: OrderedList<N>, node: N, index: number): void {
  const { heads, keys } = list;
  const { key, order } = node;
  while (index * ARITY + 1 < keys.length) {
    let least = index * ARITY + 1;
    const end = Math.min(least + ARITY, keys.length);
    for (let child = least + 1; child < end; child++) {
      if ((keys[child]! - keys[least]! || heads[child]!.order - heads[least]!.order) < 0) {
        least = child;
      }
    }
    if ((key - keys[least]! || order - heads[least]!.order) < 0) break;
    place(list, heads[least]!, keys[least]!, index);
    index = least;
  }
  while (index > 0) {
    const parent = ((index - 1) / ARITY) | 0;
    if ((key - keys[parent]! || order - heads[parent]!.order) > 0) break;
    place(list, heads[parent]!, keys[parent]!, index);
    index = parent;
  }
  place(list, node, key, index);
}

function place<N extends OrderedNode>(
  list: OrderedList<N>,
  node: N,
  key: number,
  index: number,
): void {
  list.heads[index] = node;
  list.keys[index] = key;
  node.previous = index;
}

/** A copy of the list, in order. */
export function nodesOf<N extends OrderedNode>(list: OrderedList<N>): N[] {
  const nodes: N[] = [];
  for (const head of list.heads) {
    for (let node: N | undefined = head; node; node = node.next) nodes.push(node);
  }
  return nodes.sort(compare);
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
