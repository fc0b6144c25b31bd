import { ThreadPool } from '@weir/threads';
import { equal, failureOf, sleep } from './harness.js';

const withPool = (check) => async () => {
  const pool = new ThreadPool(new URL('work.js', import.meta.url), { maxWorkers: 1 });
  try {
    await check(pool);
  } finally {
    await pool.close();
  }
};

export default {
  'calls run on another thread': withPool(async (pool) => {
    equal(await pool.run('onMainThread', []), false);
    const numbers = Array.from({ length: 500 }, (_, n) => n);
    equal(
      await Promise.all(numbers.map((n) => pool.run('double', [n]))),
      numbers.map((n) => n * 2),
    );
  }),

  'an error crosses with its fields': withPool(async (pool) => {
    const { name, message, code, cause } = await failureOf(pool.run('fail', []));
    equal([name, message, code, cause], ['RangeError', 'too far', 'E_FAR', 'why']);
  }),

  'a transferred buffer moves': withPool(async (pool) => {
    const buffer = new ArrayBuffer(8);
    equal([await pool.run('sizeOf', [buffer], { transfer: [buffer] }), buffer.byteLength], [8, 0]);
  }),

  'a generator streams': withPool(async (pool) => {
    const items = [];
    for await (const item of pool.stream('count', [3])) items.push(item);
    equal(items, [1, 2, 3]);
  }),

  'a thread that exits is replaced': withPool(async (pool) => {
    const { code, exitCode } = await failureOf(pool.run('exit', []));
    equal([code, exitCode], ['WEIR_THREAD', 3]);
    equal(await pool.run('double', [1]), 2);
  }),

  'a thread in a busy loop is replaced on abort': withPool(async (pool) => {
    const turns = new Int32Array(new SharedArrayBuffer(4));
    const controller = new AbortController();
    const failure = failureOf(pool.run('spin', [turns], { signal: controller.signal }));
    while (Atomics.load(turns, 0) === 0) await sleep(1);
    controller.abort('stop');
    equal(await failure, 'stop');
    equal(await pool.run('double', [1]), 2);

    // Deno reports that the thread has exited, but does not interrupt it.
    if (globalThis.Deno) return;
    const before = Atomics.load(turns, 0);
    await sleep(50);
    equal(Atomics.load(turns, 0), before);
  }),
};
