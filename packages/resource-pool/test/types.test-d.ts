import { KeyedResourcePool, type Lease, ResourcePool } from '@weir/resource-pool';
import { expectTypeOf } from 'vitest';

const pool = new ResourcePool({
  create: () => Promise.resolve(new Date()),
  validate: (date) => date.getTime() > 0,
});
expectTypeOf(pool.acquire()).toEqualTypeOf<Promise<Lease<Date>>>();
expectTypeOf(pool.use((date) => date.getTime())).toEqualTypeOf<Promise<number>>();
pool.on('destroy', ({ resource }) => expectTypeOf(resource).toEqualTypeOf<Date>());

const keyed = new KeyedResourcePool({ create: (origin: string) => new URL(origin) });
expectTypeOf(keyed.get('a').tryAcquire()).toEqualTypeOf<Lease<URL> | undefined>();
keyed.on('leak', ({ key }) => expectTypeOf(key).toEqualTypeOf<string>());
// @ts-expect-error: the keys are strings.
void keyed.acquire(1);
