import { BoundedQueue, merge, select } from '@weir/bounded-queue';
import { expectTypeOf } from 'vitest';

const numbers = new BoundedQueue<number>(1);
const words = new BoundedQueue<string>(1);

const selected = await select([numbers, words]);
if (selected.index === 0) expectTypeOf(selected.value).toEqualTypeOf<number>();
else expectTypeOf(selected.value).toEqualTypeOf<string>();

const many: BoundedQueue<string>[] = [words];
expectTypeOf(await select(many)).toEqualTypeOf<{ index: number; value: string }>();

for await (const item of merge(many)) expectTypeOf(item).toEqualTypeOf<string>();
for await (const item of merge([numbers, words])) {
  expectTypeOf(item).toEqualTypeOf<number | string>();
}

// @ts-expect-error A queue takes only its own type of item.
numbers.tryPut('one');
