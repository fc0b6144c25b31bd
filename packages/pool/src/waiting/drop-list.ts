import { type Entry, PriorityQueue } from '@weir/priority-queue';
import type { Job } from '../task/job.js';

/** Queued jobs in the order that a full queue would drop them. */
export class DropList {
  readonly #lowestFirst: boolean;
  readonly #jobs: PriorityQueue<Job>;
  readonly #entries = new Map<Job, Entry<Job>>();

  constructor(policy: 'drop-oldest' | 'drop-lowest') {
    this.#lowestFirst = policy === 'drop-lowest';
    this.#jobs = new PriorityQueue({ agingInterval: Infinity, newestFirst: this.#lowestFirst });
  }

  add(job: Job): void {
    this.#entries.set(job, this.#jobs.push(job, this.#rank(job)));
  }

  remove(job: Job): void {
    const entry = this.#entries.get(job);
    this.#entries.delete(job);
    if (entry) this.#jobs.remove(entry);
  }

  reorder(job: Job): void {
    const entry = this.#entries.get(job);
    if (entry) this.#jobs.setPriority(entry, this.#rank(job));
  }

  /** The job to drop for this newcomer, unless the newcomer is the one to lose. */
  victimFor(job: Job): Job | undefined {
    const victim = this.#jobs.peek();
    return !this.#lowestFirst || (victim && this.#rank(victim) > this.#rank(job))
      ? victim
      : undefined;
  }

  #rank(job: Job): number {
    return this.#lowestFirst ? -job.settings.priority : 0;
  }
}
