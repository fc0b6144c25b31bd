import { type Entry, PriorityQueue } from '@weir/priority-queue';
import type { Job, Key } from '../task/job.js';

interface List {
  readonly jobs: PriorityQueue<Job>;
  readonly entries: Map<Job, Entry<Job>>;
}

/** Queued jobs in the order that a full queue would drop them: the pool's, and each bounded key's. */
export class DropLists {
  /** The pool's list is under `this`. */
  private readonly lists = new WeakMap<object, List>();

  constructor(
    private readonly lowestFirst: boolean,
    private readonly hasBegun: (job: Job) => boolean,
  ) {}

  add(job: Job): void {
    for (const { jobs, entries } of this.listsOf(job)) {
      entries.set(job, jobs.push(job, this.rank(job)));
    }
  }

  remove(job: Job): void {
    for (const { jobs, entries } of this.listsOf(job)) {
      if (entries.has(job)) jobs.remove(entries.get(job)!);
      entries.delete(job);
    }
  }

  reorder(job: Job): void {
    for (const { jobs, entries } of this.listsOf(job)) {
      if (entries.has(job)) jobs.setPriority(entries.get(job)!, this.rank(job));
    }
  }

  /** The job to drop for this newcomer, unless the newcomer is the one to lose. */
  victimFor(job: Job, fullKey: Key | undefined): Job | undefined {
    const { jobs } = this.listOf(fullKey ?? this);
    for (let victim; (victim = jobs.peek()); this.remove(victim)) {
      if (this.lowestFirst && this.rank(victim) <= this.rank(job)) break;
      if (!this.hasBegun(victim)) return victim;
    }
    return undefined;
  }

  private listsOf({ key }: Job): List[] {
    const own = this.listOf(this);
    return key && key.queueSize < Infinity ? [own, this.listOf(key)] : [own];
  }

  private listOf(owner: object): List {
    if (!this.lists.has(owner)) {
      const order = { agingInterval: Infinity, newestFirst: this.lowestFirst };
      this.lists.set(owner, { jobs: new PriorityQueue(order), entries: new Map() });
    }
    return this.lists.get(owner)!;
  }

  private rank(job: Job): number {
    return this.lowestFirst ? -job.settings.priority : 0;
  }
}
