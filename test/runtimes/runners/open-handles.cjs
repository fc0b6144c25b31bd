/* global test */
const { adaptive, map, Pool } = require('@weir/pool');
const { ResourcePool } = require('@weir/resource-pool');

const create = () => ({});
const pool = new Pool({ worker: { create }, scaling: adaptive() });
const resources = new ResourcePool({ create, max: 1 });

test('objects that are left idle', async () => {
  // A real leak, which shows that Jest is looking.
  setTimeout(create, 60_000);
  await map([1, 2, 3], () => pool.run(() => resources.use(create)));
});
