import { PriorityQueue, type PriorityQueueOptions } from '@weir/priority-queue';
import type { Job } from './job.js';

/** Jobs waiting for a worker. A job is in one line at a time, with its place in `job.entry`. */
export interface Line {
  /** How many could start together, given enough workers. */
  readonly startable: number;
  /** Whether a newcomer with this key would add to `startable`. */
  hasRoomFor(key: unknown): boolean;
  /** A job that has an entry already keeps its age. */
  push(job: Job): void;
  /** The next of the startable jobs. */
  peek(): Job | undefined;
  /** Removes the job that `peek` gave, because its turn has come. */
  take(job: Job): void;
  remove(job: Job): void;
  /** Moves a job whose priority has changed. */
  reorder(job: Job): void;
  position(job: Job): number;
  toArray(): Job[];
}

/** The line of a pool that takes no notice of keys. */
export class PlainLine implements Line {
  private readonly jobs: PriorityQueue<Job>;

  constructor(order: PriorityQueueOptions) {
    this.jobs = new PriorityQueue(order);
  }

  get startable(): number {
    return this.jobs.size;
  }

  hasRoomFor(): boolean {
    return true;
  }

  push(job: Job): void {
    job.entry = this.jobs.push(job, job.settings.priority, job.entry);
  }

  peek(): Job | undefined {
    return this.jobs.peek();
  }

  take(): void {
    this.jobs.pop();
  }

  remove(job: Job): void {
    if (job.entry) this.jobs.remove(job.entry);
  }

  reorder(job: Job): void {
    this.jobs.setPriority(job.entry!, job.settings.priority);
  }

  position(job: Job): number {
    return this.jobs.position(job.entry!);
  }

  toArray(): Job[] {
    return this.jobs.toArray();
  }
}
