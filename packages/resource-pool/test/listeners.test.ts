import { KeyedResourcePool, ResourcePool } from '@weir/resource-pool';
import { expect, test, vi } from 'vitest';
import { flush, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

const refuse = () => {
  throw Object.assign(new Error('wrong password'), { retryable: false });
};

test.each([
  ['a pool', ResourcePool, (pool) => pool],
  ['a keyed pool', KeyedResourcePool, (pool) => pool.get('a')],
])('%s does not spin when listeners keep asking for a hopeless create', async (_, Kind, pick) => {
  const create = vi.fn(refuse).mockReturnValueOnce('first' as never);
  const pool = new Kind({ create }) as ResourcePool<string>;
  const ask = () => pick(pool).tryAcquire({ create: true });
  pool.on('destroy', ask);
  pool.on('error', () => create.mock.calls.length < 100 && ask());
  ask().destroy();
  expect(create).toHaveBeenCalledTimes(2);

  await flush();
  create.mockReturnValueOnce('second' as never);
  expect(ask().resource).toBe('second');
});
