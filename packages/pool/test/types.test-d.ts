import { CircuitBreaker } from '@weir/circuit-breaker';
import {
  batches,
  forEach,
  map,
  mapSettled,
  mapStream,
  Pool,
  type Source,
  type Task,
  TaskGroup,
} from '@weir/pool';
import { RateLimiter } from '@weir/rate-limiter';
import { expectTypeOf } from 'vitest';

interface Connection {
  query(): Promise<number>;
}
declare function connect(): Promise<Connection>;
declare const source: Source<{ to: string }>;

// The resource's type comes from `worker.create`, and `worker` is required unless there is none.
const plain = new Pool();
const database = new Pool({
  worker: {
    create: connect,
    destroy: (connection) => expectTypeOf(connection).toEqualTypeOf<Connection>(),
  },
});
expectTypeOf(plain).toEqualTypeOf<Pool<undefined>>();
expectTypeOf(new Pool({ maxWorkers: 2 })).toEqualTypeOf<Pool<undefined>>();
expectTypeOf(database).toEqualTypeOf<Pool<Connection>>();
expectTypeOf(new Pool({ worker: { create: ({ signal }) => signal.aborted } })).toEqualTypeOf<
  Pool<boolean>
>();
// @ts-expect-error: nothing would create the resource
new Pool<Connection>();
// @ts-expect-error: nothing would create the resource
new Pool<Connection>({ maxWorkers: 2 });
// @ts-expect-error: the sizes are the pool's
new Pool({ worker: { create: connect, max: 2 } });
// @ts-expect-error: the option is maxWorkers
new Pool({ concurrency: 2 });

new Pool({
  breaker: new CircuitBreaker(),
  whenOpen: 'hold',
  rateLimit: new RateLimiter({ limit: 1, interval: 1 }),
  runTimeout: undefined,
});

// Results are unwrapped.
expectTypeOf(plain.run(() => 'text')).toEqualTypeOf<Promise<string>>();
expectTypeOf(database.run(({ resource }) => resource.query())).toEqualTypeOf<Promise<number>>();
expectTypeOf(plain.submit(async () => 1)).toEqualTypeOf<Promise<Task<number>>>();
expectTypeOf(plain.trySubmit(connect)).toEqualTypeOf<Task<Connection> | undefined>();
expectTypeOf(plain.run(({ run, park }) => park(run(connect)))).toEqualTypeOf<Promise<Connection>>();
expectTypeOf(plain).toExtend<AsyncDisposable>();

plain.on('retry', ({ delay }) => expectTypeOf(delay).toEqualTypeOf<number>());
// @ts-expect-error: no such event
plain.on('done', () => {});
// @ts-expect-error: the scaling policy sets it
plain.limit = 2;

database.consume(source, (job, { resource }) => {
  expectTypeOf(job).toEqualTypeOf<{ to: string }>();
  expectTypeOf(resource).toEqualTypeOf<Connection>();
});

const words = ['a', 'b'];
expectTypeOf(map(words, async (word, { index }) => word.length + index)).toEqualTypeOf<
  Promise<number[]>
>();
expectTypeOf(map(words, (_, { resource }) => resource.query(), { pool: database })).toEqualTypeOf<
  Promise<number[]>
>();
expectTypeOf(mapSettled(words, connect)).toEqualTypeOf<
  Promise<PromiseSettledResult<Connection>[]>
>();
expectTypeOf(mapStream(batches(words, 2), (batch) => batch)).toEqualTypeOf<
  AsyncIterable<string[]>
>();
expectTypeOf(forEach(words, connect)).toEqualTypeOf<Promise<void>>();
expectTypeOf(new TaskGroup<number>().wait()).toEqualTypeOf<Promise<number[]>>();

// A group that names only its result type still takes any pool.
void new TaskGroup<number>({ pool: database }).spawn(() => 1);
void new TaskGroup({ pool: database }).spawn(({ resource }) => resource.query());
