import { AsyncLocalStorage } from 'node:async_hooks';
import { map, Pool } from '@weir/pool';
import { expect, test } from 'vitest';
import { advance, boom, noop, numberedWorkers, track, useFakeTime } from './helpers.js';

useFakeTime();

const storage = new AsyncLocalStorage();
const store = () => storage.getStore();

test('a task sees the store of its call: at once, queued, blocked, delayed or retried', async () => {
  const pool = new Pool({ maxWorkers: 1, queueSize: 1 });
  const secondTime = ({ attempt }) => (attempt === 1 ? Promise.reject(boom) : store());
  const calls = [[store], [store], [store], [store, { delay: 5 }], [secondTime, { retry: 1 }]];
  const results = calls.map((args, index) => storage.run(index, () => pool.run(...args)));
  const all = track(Promise.all([...results, pool.run(store)]));
  await advance(1000);
  expect(all.value).toEqual([0, 1, 2, 3, 4, undefined]);
});

test("create and destroy see the constructor's store", async () => {
  const seen = [];
  const note = () => seen.push(store());
  const { worker } = numberedWorkers({ create: note, destroy: note });
  const pool = storage.run('constructor', () => new Pool({ worker }));
  await storage.run('caller', () => pool.run(noop).then(() => pool.close()));
  expect(seen).toEqual(['constructor', 'constructor']);
});

test('context: false does not carry the store into the queue', async () => {
  const pool = new Pool({ context: false, paused: true });
  const result = storage.run('caller', () => pool.run(store));
  pool.resume();
  expect(await result).toBeUndefined();
});

test.each([true, false])("a task's store stays its own (listening: %s)", async (listening) => {
  const pool = new Pool({ maxWorkers: 1, retry: { backoff: 0 } });
  if (listening) pool.on('started', noop);
  const seen = [];
  const enter = async ({ attempt }) => {
    seen.push(store());
    storage.enterWith('task');
    if (attempt === 1) throw boom;
  };
  const done = storage.run('caller', async () => {
    await pool.run(enter, { retry: 0 }).catch(noop);
    await pool.run(enter);
    await map([1, 2], () => enter({ attempt: 2 }), { concurrency: 1 });
    return store();
  });
  await advance(10);
  expect([await done, ...seen]).toEqual(Array(6).fill('caller'));
});
