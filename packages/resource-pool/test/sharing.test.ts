import { expect, test } from 'vitest';
import { flush, track, useFakeTime } from '../../../test/support/index.js';
import { acquireMany, manual, numbers } from './helpers.js';

useFakeTime();

const resources = (leases) => leases.map(({ resource }) => resource);

test('another resource is opened only when the open ones are full', async () => {
  const create = manual();
  const { pool } = numbers({ create, maxLeases: 3 });
  const leases = acquireMany(pool, 4);
  expect(create.calls).toHaveLength(2);
  create.calls.forEach((call, i) => call.resolve(i));
  expect(resources(await leases)).toEqual([0, 0, 0, 1]);
  expect(pool.stats()).toMatchObject({ leased: 2, leases: 4, minLoad: 1, maxLoad: 3 });
});

test('with no limit on leases, one resource serves everybody', async () => {
  const { pool } = numbers({ maxLeases: Infinity });
  expect(resources(await acquireMany(pool, 3))).toEqual([1, 1, 1]);
});

test('shared resources are balanced by least load', async () => {
  const { pool } = numbers({ min: 3, maxLeases: 5 });
  const leases = await acquireMany(pool, 6);
  expect(resources(leases)).toEqual([1, 2, 3, 1, 2, 3]);
  leases[1].release();
  leases[4].release();
  expect(pool.stats()).toMatchObject({ idle: 1, minLoad: 0, maxLoad: 2 });
  expect(resources(await acquireMany(pool, 2))).toEqual([2, 2]);
});

test.each([1, 4])('round-robin takes turns whatever the releases (maxLeases %i)', async (n) => {
  const { pool } = numbers({ min: 3, maxLeases: n, balance: 'round-robin' });
  for (const lease of (await acquireMany(pool, 3)).reverse()) lease.release();
  const used = [];
  for (let i = 0; i < 4; i++) await pool.use((resource) => used.push(resource));
  expect(used).toEqual([1, 2, 3, 1]);
});

test('a custom balance chooses among the resources with room', async () => {
  let offered;
  const balance = (candidates) => (offered = candidates).length - 1;
  const { pool } = numbers({ min: 2, maxLeases: 2, balance });
  expect(resources(await acquireMany(pool, 4))).toEqual([2, 2, 1, 1]);
  expect(offered).toEqual([{ resource: 1, load: 1 }]);
});

test.each([
  [() => 7, "balance's result must be an index from 0 to 0, got 7"],
  [() => 'length', "balance's result"],
  [() => JSON.parse('{'), SyntaxError],
])('a balance that misbehaves fails the call and loses nothing', async (balance, error) => {
  const { pool } = numbers({ min: 1, balance });
  await expect(pool.acquire()).rejects.toThrow(error);
  expect(() => pool.tryAcquire()).toThrow(error);
  expect(pool.stats()).toMatchObject({ idle: 1, waiting: 0 });
});

test.each(['destroy', 'invalidate', 'validate'])(
  'a resource found unhealthy by %s takes no new lease, and goes after its last',
  async (how) => {
    let broken;
    const { pool, destroyed } = numbers({ maxLeases: 5, validate: (n) => n !== broken });
    const [first, last] = await acquireMany(pool, 2);
    if (how === 'destroy') first.destroy();
    if (how === 'invalidate') pool.invalidate(1);
    if (how === 'validate') broken = 1;
    first.release();
    expect((await pool.acquire()).resource).toBe(2);
    expect(destroyed).toEqual([]);
    last.release();
    expect(destroyed).toEqual([[1, how === 'validate' ? 'invalid' : 'discarded']]);
  },
);

test('borrowers share a validation, and stay balanced while it runs', async () => {
  const validate = manual();
  const { pool } = numbers({ min: 2, maxLeases: 5, validate });
  const leases = acquireMany(pool, 4);
  expect(validate.calls).toHaveLength(2);
  for (const call of validate.calls) call.resolve(true);
  expect(resources(await leases)).toEqual([1, 1, 2, 2]);
});

test('maxUses holds for a shared resource', async () => {
  const { pool } = numbers({ maxLeases: 5, maxUses: 2, max: 2 });
  const waits = [1, 2, 3, 4, 5].map(() => track(pool.acquire()));
  await flush();
  expect(waits.map(({ value }) => value?.resource)).toEqual([1, 1, 2, 2, undefined]);
});
