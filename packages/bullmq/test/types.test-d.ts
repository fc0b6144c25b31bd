import { bullmqSource } from '@weir/bullmq';
import { Pool } from '@weir/pool';
import type { Job, WorkerOptions } from 'bullmq';
import { expectTypeOf } from 'vitest';

declare const options: WorkerOptions;

new Pool().consume(bullmqSource<{ to: string }>('emails', options), (job) => {
  expectTypeOf(job).toExtend<Job>();
  expectTypeOf(job.data).toEqualTypeOf<{ to: string }>();
});

// @ts-expect-error The pool sets the concurrency.
bullmqSource('emails', { connection: options.connection, concurrency: 5 });
