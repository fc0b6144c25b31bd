import { type Entry, PriorityQueue } from '@weir/priority-queue';
import { extrasOf, type Job, type Key } from '../task/job.js';

/** `keepOrder`: lets only the earliest unfinished job of each key go on to the line. */
export class Turns {
  readonly #byKey = new Map<Key, PriorityQueue<Job>>();
  readonly #entries = new Map<Job, Entry<Job>>();

  /** How many jobs wait for an earlier one of their key. */
  get waiting(): number {
    return this.#entries.size - this.#byKey.size;
  }

  waitingIn(key: Key): number {
    return (this.#byKey.get(key)?.size ?? 1) - 1;
  }

  enter(job: Job): void {
    if (job.key === undefined) return;
    let jobs = this.#byKey.get(job.key);
    if (jobs) extrasOf(job).outOfTurn = true;
    else this.#byKey.set(job.key, (jobs = new PriorityQueue({ agingInterval: Infinity })));
    this.#entries.set(job, jobs.push(job));
  }

  /** Gives the job whose turn comes now, if there is one. */
  leave(job: Job): Job | undefined {
    const entry = this.#entries.get(job);
    if (!entry) return undefined;
    const jobs = this.#byKey.get(job.key!)!;
    this.#entries.delete(job);
    jobs.remove(entry);
    const next = jobs.peek();
    if (!next) this.#byKey.delete(job.key!);
    if (!next?.extras?.outOfTurn) return undefined;
    next.extras.outOfTurn = false;
    return next;
  }
}
