import { Pool } from '@weir/pool';
import { ResqueWorker } from '@weir/resque';
import { expectTypeOf } from 'vitest';

new ResqueWorker({
  queues: { high: 2, low: 1 },
  pool: new Pool({ worker: { create: () => new Date() } }),
  jobs: {
    Job([id]: [bigint], { resource, queue }) {
      expectTypeOf(resource).toEqualTypeOf<Date>();
      expectTypeOf(queue).toBeString();
      return id;
    },
  },
});

new ResqueWorker({
  queues: 'q',
  jobs: { Job: (_, { resource }) => expectTypeOf(resource).toBeUndefined() },
}).on('recovered', ({ requeued }) => expectTypeOf(requeued).toBeNumber());
