import { type Deadline, LazySignal } from '@weir/core';
import type { Ticket } from './gates.js';
import type { Job } from './job.js';
import type { Worker } from './worker.js';

export const enum Phase {
  Running,
  /** Timed out or cancelled, and still executing. */
  Stopping,
  /** Returned, threw or was abandoned. */
  Ended,
}

/** One call of a job's function. */
export class Attempt {
  /** Changes when `Express` passes the record on to the worker's next job. */
  job: Job;
  readonly number: number;
  readonly ticket: Ticket | undefined;
  /** The worker it runs on, or last ran on if it is parked. */
  worker: Worker;
  phase: Phase = Phase.Running;
  /** `runTimeout` while it runs, and `gracePeriod` while it stops. */
  deadline: Deadline | undefined = undefined;
  /** Read only for a pool that scales or keeps timings. */
  startedAt = 0;
  aborter: LazySignal | undefined = undefined;

  constructor(job: Job, number: number, worker: Worker, ticket: Ticket | undefined) {
    this.job = job;
    this.number = number;
    this.worker = worker;
    this.ticket = ticket;
  }

  needAborter(): LazySignal {
    return (this.aborter ??= new LazySignal());
  }

  get parked(): boolean {
    return this.worker.attempt !== this;
  }
}
