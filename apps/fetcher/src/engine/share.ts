import { ClosedError, type Pool, type Task, type TaskContext } from '@weir/pool';
import type { Job } from './job.js';

/**
 * One host's share of the pool. Each worker that the host holds lowers the priority of its next
 * request, by less than a level in all. Taking turns is not enough: slow hosts keep workers for
 * longer, so they would end up with all of them.
 */
export class Share {
  running = 0;
  readonly #step: number;
  /** A host has one request in the pool's queue at a time. */
  #next: Task | undefined;

  constructor(perHost: number) {
    this.#step = 1 / perHost;
  }

  run<T>(pool: Pool, job: Job, fn: (context: TaskContext) => Promise<T> | T): Promise<T> {
    const task = pool.trySubmit(
      async (context) => {
        this.running++;
        try {
          return await fn(context);
        } finally {
          this.running--;
          if (this.#next?.status === 'queued') this.#next.priority += this.#step;
        }
      },
      { priority: job.priority - this.running * this.#step, data: job },
    );
    this.#next = task;
    return task?.result ?? Promise.reject(new ClosedError('The pool is closed'));
  }
}
