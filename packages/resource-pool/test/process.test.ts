import { expect, test } from 'vitest';
import { runScript } from '../../../test/support/index.js';

const run = (source, flags) =>
  runScript(
    'resource-pool',
    `import { KeyedResourcePool, ResourcePool } from '@weir/resource-pool'; ${source}`,
    flags,
  );

test.concurrent('housekeeping does not hold the process open', async () => {
  const result = await run(`
    const pool = new ResourcePool({ create: () => 1, maxLifetime: 1e6, leakTimeout: 1e6 });
    await pool.acquire();
    await pool.use(() => {});
    new ResourcePool({ min: 1, create: () => new Promise(() => {}) });
    new ResourcePool({ min: 1, create: () => Promise.reject(1) }).on('error', () => {});
    console.log('done');`);
  expect(result).toEqual({ code: 0, stdout: 'done', stderr: '' });
});

test.concurrent('a backoff or a timeout that a caller depends on does hold it open', async () => {
  const result = await run(`
    let calls = 0;
    const hang = () => new Promise(() => {});
    const options = {
      create: () => (++calls === 1 ? hang() : calls), createTimeout: 5,
      destroy: hang, destroyTimeout: 5, acquireTimeout: Infinity, max: 1,
    };
    const pool = new ResourcePool(options);
    pool.on('error', () => {});
    console.log(await pool.use((n) => n));
    await pool.close();
    const keyed = new KeyedResourcePool(options);
    keyed.on('error', () => {});
    for (const key of 'ab') console.log(await keyed.use(key, (n) => n));
    await keyed.close();
    console.log('closed');`);
  expect(result).toEqual({ code: 0, stdout: '2\n3\n4\nclosed', stderr: '' });
});

test.concurrent('the heap stays flat as keys come and go', async () => {
  const { stdout } = await run(
    `const pool = new KeyedResourcePool({ create: (key) => ({ key }) });
    const heapAfter = async (from, to) => {
      for (let key = from; key < to; key++) await pool.use(key, () => {});
      gc();
      return process.memoryUsage().heapUsed;
    };
    const before = await heapAfter(0, 5000);
    console.log(((await heapAfter(5000, 15000)) - before) / 10000);`,
    ['--expose-gc'],
  );
  expect(parseFloat(stdout)).toBeLessThan(100);
});
