import { type Entry, PriorityQueue, type PriorityQueueOptions } from '@weir/priority-queue';
import type { Key } from '../task/job.js';
import type { PoolSettings } from '../task/pool-settings.js';
import { type Line, PlainLine, type Queued } from './line.js';

interface Lane<T extends Queued> {
  readonly key: Key | undefined;
  readonly items: PlainLine<T>;
  startable: number;
  /** Its place among the open lanes, while it has a startable item. */
  turn: Entry<Lane<T>> | undefined;
  /** The item whose priority and age gave it that place. */
  leader: T | undefined;
}

const MAX_EMPTIED = 64;
const IN_TURN = { agingInterval: Infinity };

/**
 * A lane for each key, under a queue of the lanes whose keys have room. A key with none is not in
 * that queue, so however long its backlog, it costs the others nothing.
 */
export class KeyedLine<T extends Queued> implements Line<T> {
  size = 0;
  startable = 0;
  private readonly lanes = new Map<Key | undefined, Lane<T>>();
  /** The open lanes that have had their turn, and spent it asking for the grant that they now hold. */
  private readonly urgent = new Set<Lane<T>>();
  private readonly fair: boolean;
  /** With many keys most lanes hold one item, and making a line for each costs more than the task. */
  private readonly emptied: PlainLine<T>[] = [];
  private readonly open: PriorityQueue<Lane<T>>;

  constructor(
    private readonly order: PriorityQueueOptions,
    private readonly roomOf: (key: Key) => number,
    private readonly among: PoolSettings['order'],
  ) {
    this.fair = among === 'fair';
    this.open = new PriorityQueue(this.fair ? IN_TURN : order);
  }

  push(item: T): void {
    const { key } = item;
    let lane = this.lanes.get(key);
    if (lane === undefined) {
      const items = this.emptied.pop() ?? new PlainLine<T>(this.order);
      this.lanes.set(
        key,
        (lane = { key, items, startable: 0, turn: undefined, leader: undefined }),
      );
    }
    lane.items.push(item);
    this.size++;
    this.place(lane);
  }

  peek(): T | undefined {
    const lane = this.urgent.size > 0 ? this.urgent.values().next().value : this.open.peek();
    return lane?.items.peek();
  }

  take(item: T): void {
    const lane = this.lanes.get(item.key)!;
    this.open.remove(lane.turn!);
    lane.turn = undefined;
    this.remove(item);
  }

  remove(item: T): void {
    const lane = this.lanes.get(item.key);
    if (lane === undefined) return;
    this.size -= lane.items.size;
    lane.items.remove(item);
    this.size += lane.items.size;
    this.place(lane);
  }

  reorder(item: T): void {
    const lane = this.lanes.get(item.key)!;
    lane.items.reorder(item);
    lane.leader = undefined;
    this.place(lane);
  }

  position(item: T): number {
    return this.toArray().indexOf(item);
  }

  /** In the order they would start if every key had room. */
  toArray(): T[] {
    const shut = [...this.lanes.values()].filter((lane) => !lane.turn);
    const merged = new PriorityQueue<T>(this.fair ? IN_TURN : this.order);
    for (const lane of [...this.open.toArray(), ...shut]) {
      lane.items.toArray().forEach((item, round) => {
        if (this.fair) merged.push(item, -round);
        else merged.push(item, item.settings.priority, item.entry);
      });
    }
    return merged.toArray();
  }

  laneOf(key: Key): PlainLine<T> | undefined {
    return this.lanes.get(key)?.items;
  }

  /** Call after the key's room has changed. */
  refresh(key: Key): void {
    const lane = this.size > 0 ? this.lanes.get(key) : undefined;
    if (lane !== undefined) this.place(lane);
  }

  private place(lane: Lane<T>): void {
    const head = lane.items.peek();
    const startable = Math.min(lane.items.size, lane.key ? this.roomOf(lane.key) : Infinity);
    this.startable += startable - lane.startable;
    lane.startable = startable;
    if (startable > 0 && lane.key?.urgent) this.urgent.add(lane);
    else if (this.urgent.size > 0) this.urgent.delete(lane);

    // In turn-taking a key keeps its place whichever item leads it; otherwise it stands for that item.
    const { turn } = lane;
    const byLoad = this.among === 'least-busy';
    if (turn && (startable === 0 || byLoad || (!this.fair && lane.leader !== head))) {
      this.open.remove(turn);
      lane.turn = undefined;
    }
    lane.leader = head;
    if (head === undefined) {
      this.lanes.delete(lane.key);
      if (this.emptied.length < MAX_EMPTIED) this.emptied.push(lane.items);
    } else if (startable > 0 && byLoad) {
      // Its workers cost a key less than one level in all, and its age is that of its wait for a turn.
      const busy = lane.key?.busy ?? 0;
      lane.turn = this.open.push(lane, head.settings.priority - busy / (busy + 1), turn);
    } else if (startable > 0) {
      lane.turn ??= this.fair
        ? this.open.push(lane)
        : this.open.push(lane, head.settings.priority, head.entry);
    }
  }
}
