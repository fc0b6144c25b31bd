// What needs exact timing. The gate meets a real Redis in the tests of @weir/redis.
import { Pool } from '@weir/pool';
import { describe, expect, test } from 'vitest';
import { advance, defer, flush, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

describe.each(['priority', 'fair'])('keys with shared limits, in %s order', (order) => {
  /** A pool whose requests, in `asked`, are granted by hand. The key 'local' has no limit. */
  function setUp(maxWorkers) {
    const asked = [];
    const started = [];
    const limitOf = (key) => ({
      rate: undefined,
      pauseFor: async () => {},
      acquire() {
        const { promise, resolve } = defer();
        const permit = { signal: new AbortController().signal, charge() {}, release() {} };
        asked.push({ key, grant: () => resolve(permit) });
        return promise;
      },
    });
    const perKey = (key) => (key === 'local' ? {} : { shared: limitOf(key) });
    const pool = new Pool({ maxWorkers, order, perKey });
    const run = (key, work, options) =>
      pool.run(() => started.push(key) && work, { key, ...options });
    return { pool, asked, started, run };
  }

  test('no more keys ask than there are free workers, and no grant is wasted', async () => {
    const { asked, started, run } = setUp(1);
    const keys = [...'abcdef'];
    for (const key of keys) run(key);
    for (const index of keys.keys()) {
      await flush();
      expect(asked.map(({ key }) => key)).toEqual(keys.slice(0, index + 1));
      asked[index].grant();
    }
    await flush();
    expect(started).toEqual(keys);
  });

  test('a worker waits for the answer, so that tasks with no limit cannot starve the key', async () => {
    const { pool, asked, started, run } = setUp(1);
    for (const key of ['shared', 'local']) run(key);
    await flush();
    expect([started, pool.stats().heldBy]).toEqual([[], 'shared']);
    asked[0].grant();
    await flush();
    expect(started).toEqual(['shared', 'local']);
  });

  test('it waits for 10 ms at most, and the key keeps its request', async () => {
    const { asked, started, run } = setUp(1);
    for (const key of ['shared', 'local']) run(key);
    await advance(10);
    expect(started).toEqual(['local']);
    asked[0].grant();
    await flush();
    expect([started, asked.length]).toEqual([['local', 'shared'], 1]);
  });

  test('cancelling the task frees that worker at once', async () => {
    const { started, run } = setUp(1);
    const controller = new AbortController();
    run('shared', undefined, { signal: controller.signal }).catch(() => {});
    run('local');
    await flush();
    controller.abort();
    await flush();
    expect(started).toEqual(['local']);
  });
});

test('a grant that went back gives its key no place ahead of a higher priority', async () => {
  const grant = defer();
  const shared = { rate: undefined, pauseFor: async () => {}, acquire: () => grant.promise };
  const pool = new Pool({ maxWorkers: 1, perKey: (key) => (key === 'low' ? { shared } : {}) });
  const started = [];
  const work = defer();
  pool.run(() => started.push('low'), { key: 'low' });
  pool.run(() => work.promise, { key: 'busy' });
  await advance(10);
  grant.resolve({ signal: new AbortController().signal, charge() {}, release() {} });
  await flush();
  pool.run(() => started.push('high'), { key: 'high', priority: 1 });
  work.resolve();
  await advance(1);
  expect(started).toEqual(['high', 'low']);
});
