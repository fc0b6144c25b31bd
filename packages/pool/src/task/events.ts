import { Emitter } from '@weir/core';
import type { PoolEvents, TaskEvent } from '../api/observation.js';
import type { Task } from '../api/task.js';
import type { Job } from './job.js';

type TaskEventName = {
  [N in keyof PoolEvents]: PoolEvents[N] extends TaskEvent ? N : never;
}[keyof PoolEvents];

export class Events extends Emitter<PoolEvents> {
  constructor(readonly handleOf: (job: Job) => Task) {
    super([
      'queued',
      'started',
      'succeeded',
      'failed',
      'cancelled',
      'retry',
      'progress',
      'abandoned',
      'scale',
      'state',
      'idle',
      'error',
    ]);
  }

  /** Makes the task's handle only if someone listens. */
  emitForJob<N extends TaskEventName>(
    name: N,
    job: Job,
    details?: Omit<PoolEvents[N], 'task'>,
  ): void {
    if (this.has(name)) this.emit(name, { task: this.handleOf(job), ...details } as never);
  }

  readonly emitError = (error: unknown): void => this.emit('error', error);
}
