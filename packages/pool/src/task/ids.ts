import { extrasOf, isSettled, type Job } from './job.js';

/** Finds unfinished jobs by id. A job that was given none gets one when it is first asked for. */
export class Ids {
  readonly #jobs = new Map<string, Job>();
  #generated = 0;

  get(id: string): Job | undefined {
    return this.#jobs.get(id);
  }

  claim(job: Job, id: string): void {
    if (this.#jobs.has(id)) {
      throw new TypeError(`id must be unique among unfinished tasks, got ${JSON.stringify(id)}`);
    }
    extrasOf(job).id = id;
    if (!isSettled(job)) this.#jobs.set(id, job);
  }

  of(job: Job): string {
    while (job.extras?.id === undefined) {
      const id = `#${++this.#generated}`;
      if (!this.#jobs.has(id)) this.claim(job, id);
    }
    return job.extras.id;
  }

  release(job: Job): void {
    if (job.extras?.id !== undefined) this.#jobs.delete(job.extras.id);
  }
}
