import { KeyedResourcePool, ResourcePool } from '@weir/resource-pool';
import { expect, test } from 'vitest';

const create = () => ({});

test.each([
  [{ create: undefined }, TypeError, 'create must be a function, got undefined'],
  [{ destroy: null }, TypeError, 'destroy must be a function, got null'],
  [{ max: 0 }, RangeError, 'max must be an integer of at least 1, or Infinity, got 0'],
  [{ idleTimeout: NaN }, RangeError, 'idleTimeout must be'],
  [{ maxLifetime: '5' }, TypeError, 'maxLifetime must be'],
  [{ maxLeases: 1.5 }, RangeError, 'maxLeases must be'],
  [{ balance: 'random' }, RangeError, 'balance must be one of'],
  [{ idleTimeoutMs: 5 }, TypeError, 'Did you mean "idleTimeout"?'],
])('both pools refuse %o', (options, Kind, message) => {
  for (const Pool of [ResourcePool, KeyedResourcePool]) {
    const build = () => new Pool({ create, ...options });
    expect(build).toThrow(Kind);
    expect(build).toThrow(message);
  }
});

test('max defaults to 10 or min, and the two never cross', () => {
  expect(new ResourcePool({ create, max: undefined }).max).toBe(10);
  expect(() => new ResourcePool({ create, min: 3, max: 2 })).toThrow(
    new RangeError('min must be at most max, got min 3 and max 2'),
  );
  const pool = new ResourcePool({ create, min: 12 });
  expect(() => (pool.max = 11)).toThrow(
    new RangeError('min must be at most max, got min 12 and max 11'),
  );
  expect(() => (pool.min = 13)).toThrow(
    new RangeError('min must be at most max, got min 13 and max 12'),
  );
  expect([pool.min, pool.max]).toEqual([12, 12]);
});

test('a method that returns a promise rejects bad input, and opens nothing', async () => {
  const pool = new ResourcePool({ create });
  await expect(pool.acquire({ priority: NaN })).rejects.toThrow('priority must be');
  await expect(pool.acquire(null)).rejects.toThrow('options must be');
  await expect(pool.use('fn')).rejects.toThrow('fn must be');
  await expect(pool.ready({ signal: {} })).rejects.toThrow('signal must be');
  expect(() => pool.tryAcquire({ create: 1 })).toThrow('create must be');
  expect(pool.stats().created).toBe(0);
});

test.each([
  ['a pool', () => new ResourcePool({ create })],
  ['a keyed pool', () => new KeyedResourcePool({ create }).get('a')],
])('%s refuses a misspelt option of a call, and passes an unrelated one', async (_, build) => {
  const pool = build();
  await expect(pool.acquire({ timeOut: 5 })).rejects.toThrow('Did you mean "timeout"?');
  await expect(pool.use(create, { prority: 1 })).rejects.toThrow('Did you mean "priority"?');
  expect(() => pool.tryAcquire({ creat: true })).toThrow('Did you mean "create"?');
  expect(pool.stats().created).toBe(0);
  await pool.acquire({ method: 'GET' });
});

test('a misspelt option of close is refused before anything closes', async () => {
  const pool = new ResourcePool({ create });
  await expect(pool.close({ timout: 5 })).rejects.toThrow('Did you mean "timeout"?');
  await expect(pool.ready({ timout: 5 })).rejects.toThrow('Did you mean "timeout"?');
  await pool.acquire();
});
