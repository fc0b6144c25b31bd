import { type Entry, PriorityQueue, type PriorityQueueOptions } from '@weir/priority-queue';
import type { Job } from './job.js';
import { type Line, PlainLine } from './line.js';

/** The jobs of one key. */
interface Lane {
  readonly jobs: PlainLine;
  startable: number;
  /** Its place among the open lanes, while it has a startable job. */
  turn: Entry<Lane> | undefined;
}

/**
 * A line for each key, under a queue of the keys that have room. A key at its limit is not in that
 * queue, so however long its backlog, it costs the others nothing.
 */
export class KeyedLine implements Line {
  startable = 0;
  readonly #lanes = new Map<unknown, Lane>();
  readonly #open: PriorityQueue<Lane>;
  readonly #order: PriorityQueueOptions;
  readonly #fair: boolean;
  readonly #roomFor: (key: unknown) => number;

  constructor(order: PriorityQueueOptions, fair: boolean, roomFor: (key: unknown) => number) {
    this.#open = new PriorityQueue(fair ? { agingInterval: Infinity } : order);
    this.#order = order;
    this.#fair = fair;
    this.#roomFor = roomFor;
  }

  hasRoomFor(key: unknown): boolean {
    return this.#roomFor(key) > (this.#lanes.get(key)?.jobs.startable ?? 0);
  }

  push(job: Job): void {
    const { key } = job.settings;
    if (!this.#lanes.has(key)) {
      this.#lanes.set(key, { jobs: new PlainLine(this.#order), startable: 0, turn: undefined });
    }
    this.#change(job, (jobs) => jobs.push(job));
  }

  peek(): Job | undefined {
    return this.#open.peek()?.jobs.peek();
  }

  take(job: Job): void {
    this.#open.pop()!.turn = undefined;
    this.remove(job);
  }

  remove(job: Job): void {
    this.#change(job, (jobs) => jobs.remove(job));
  }

  reorder(job: Job): void {
    this.#change(job, (jobs) => jobs.reorder(job));
  }

  position(job: Job): number {
    return this.toArray().indexOf(job);
  }

  /** In the order they would start if no key were at its limit. */
  toArray(): Job[] {
    const closed = [...this.#lanes.values()].filter((lane) => !lane.turn);
    const lanes = [...this.#open.toArray(), ...closed].map((lane) => lane.jobs.toArray());
    const merged = new PriorityQueue<Job>(this.#fair ? { agingInterval: Infinity } : this.#order);
    for (const jobs of lanes) {
      jobs.forEach((job, round) => {
        if (this.#fair) merged.push(job, -round);
        else merged.push(job, job.settings.priority, job.entry);
      });
    }
    return merged.toArray();
  }

  /** Brings a key's place up to date, after its jobs or its room changed. */
  refresh(key: unknown): void {
    const lane = this.#lanes.get(key);
    if (!lane) return;
    const startable = Math.min(lane.jobs.startable, this.#roomFor(key));
    this.startable += startable - lane.startable;
    lane.startable = startable;

    // In turn-taking a key keeps its place whichever job leads it; otherwise it stands for that job.
    if (lane.turn && (startable === 0 || !this.#fair)) {
      this.#open.remove(lane.turn);
      lane.turn = undefined;
    }
    const head = lane.jobs.peek();
    if (!head) this.#lanes.delete(key);
    else if (startable > 0) {
      lane.turn ??= this.#fair
        ? this.#open.push(lane)
        : this.#open.push(lane, head.settings.priority, head.entry);
    }
  }

  #change(job: Job, change: (jobs: PlainLine) => void): void {
    const jobs = this.#lanes.get(job.settings.key)?.jobs;
    if (!jobs) return;
    change(jobs);
    this.refresh(job.settings.key);
  }
}
