import {
  CancelledError,
  ClosedError,
  QueueFullError,
  ThreadError,
  TimeoutError,
} from '@weir/threads';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../test/support/index.js';
import { freezeTime, outcome, range, setUp } from './support.js';

/**
 * One thread that is as far ahead of the pool as it can get: it has finished tasks 0 to 9 and is
 * inside task 10, while the pool still believes that task 0 is running. Tasks 11 to 19 are waiting.
 * The test goes on in the same turn of the event loop.
 */
async function runAhead({ poolOptions, optionsOf, extra, prepare } = {}) {
  const kit = setUp(poolOptions);
  prepare?.(kit.pool);
  const results = range(0, 20).map((id) =>
    outcome(kit.pool.run(id % 10 ? 'mark' : 'hold', [id, extra], optionsOf?.(id))),
  );
  await kit.started(0);
  kit.open(0);
  kit.blockUntilStarted(10);
  expect(kit.pool.stats().succeeded).toBe(0);
  return { ...kit, results };
}

const listenToAll = (pool) => {
  for (const name of ['queued', 'started', 'succeeded', 'failed']) pool.on(name, () => {});
};

test.each([
  ['nothing set', {}],
  ['limits', { poolOptions: { runTimeout: 1e6, queueTimeout: 1e6, queueSize: 50, retry: 2 } }],
  ['maxUses', { poolOptions: { maxUses: 50 } }],
  ['options', { optionsOf: (id) => ({ priority: -id, signal: new AbortController().signal }) }],
  ['listeners', { prepare: listenToAll }],
  ['large arguments', { extra: new Map([['bytes', new Uint8Array(4096)]]) }],
])('threads run ahead with %s, and a long task holds back no result', async (_, settings) => {
  const { pool, results } = await runAhead(settings);
  expect(await Promise.all(results.slice(0, 10))).toEqual(range(0, 10));
  expect(pool.stats()).toMatchObject({ workers: 1, succeeded: 10, running: 1, queued: 9 });
});

test('a higher priority goes before all that has not really started', async () => {
  const { pool, results, open, startOrder } = await runAhead();
  const urgent = pool.run('mark', [20], { priority: 1 });
  await Promise.all(results.slice(0, 10));
  expect(pool.stats()).toMatchObject({ running: 1, queued: 10 });
  open(10);
  await Promise.all([urgent, ...results]);
  expect(startOrder(range(0, 21))).toEqual([...range(0, 11), 20, ...range(11, 20)]);
});

test('clear cancels exactly the tasks that have not really started', async () => {
  const { pool, results, open, runsOf } = await runAhead();
  expect(pool.clear()).toBe(9);
  const later = [pool.run('mark', [20]), pool.run('mark', [21])];
  open(10);
  expect(await Promise.all(results)).toEqual([
    ...range(0, 11),
    ...range(11, 20).map(() => expect.any(CancelledError)),
  ]);
  expect(await Promise.all(later)).toEqual([20, 21]);
  expect(range(11, 20).filter(runsOf)).toEqual([]);
});

test("close('finish') finishes exactly the tasks that have really started", async () => {
  const { pool, results, open, runsOf } = await runAhead();
  const closed = pool.close({ mode: 'finish' });
  open(10);
  await closed;
  expect(await Promise.all(results)).toEqual([
    ...range(0, 11),
    ...range(11, 20).map(() => expect.any(ClosedError)),
  ]);
  expect(range(11, 20).filter(runsOf)).toEqual([]);
});

test.each([{ mode: 'abort' }, { timeout: 5 }])('close(%j) stops the long task', async (options) => {
  const { pool, results, runsOf } = await runAhead();
  expect(await outcome(pool.close(options))).toEqual(options.timeout && expect.any(TimeoutError));
  await pool.closed;
  expect(await Promise.all(results.slice(0, 10))).toEqual(range(0, 10));
  expect(await results[10]).toBeInstanceOf(ClosedError);
  expect(range(11, 20).filter(runsOf)).toEqual([]);
});

test('a task that its signal cancels before it has really started never runs, and ends no thread', async () => {
  const abort = new AbortController();
  const optionsOf = (id) => (id === 11 || id === 15 ? { signal: abort.signal } : undefined);
  const { pool, results, open, runsOf } = await runAhead({ optionsOf });
  abort.abort('no');
  open(10);
  expect(await Promise.all(results)).toEqual(range(0, 20).map((id) => (optionsOf(id) ? 'no' : id)));
  expect([runsOf(11), runsOf(15), pool.stats().workers]).toEqual([0, 0, 1]);
});

test('cancelling a task that is really running ends its thread, and fails no other', async () => {
  const abort = new AbortController();
  const optionsOf = (id) => (id === 10 ? { signal: abort.signal } : undefined);
  const { results, runsOf } = await runAhead({ optionsOf });
  abort.abort('no');
  expect(await Promise.all(results)).toEqual(range(0, 20).map((id) => (id === 10 ? 'no' : id)));
  expect(range(0, 20).filter((id) => runsOf(id) !== 1)).toEqual([]);
});

test.each([0, 5])(
  'cancelling finished task %i spares the one that its thread has gone on to',
  async (late) => {
    const abort = new AbortController();
    const optionsOf = (id) => (id === late ? { signal: abort.signal } : undefined);
    const { pool, results, open, runsOf } = await runAhead({ optionsOf });
    abort.abort('no');
    await results[9];
    expect(pool.stats()).toMatchObject({ workers: 1, running: 1, queued: 9 });
    open(10);
    expect(await Promise.all(results)).toEqual(range(0, 20).map((id) => (id === late ? 'no' : id)));
    expect(range(0, 20).filter((id) => runsOf(id) !== 1)).toEqual([]);
  },
);

test("a 'started' listener that cancels a task ends the thread that is running it", async () => {
  const { pool, results } = await runAhead({ optionsOf: (id) => ({ data: id }) });
  pool.on('started', ({ task }) => task.data === 10 && task.cancel('no'));
  expect(await Promise.all(results)).toEqual(range(0, 20).map((id) => (id === 10 ? 'no' : id)));
});

test('runTimeout stops the task that overran, and none that were sent ahead with it', async () => {
  const advance = freezeTime();
  const { results, runsOf } = await runAhead({ poolOptions: { runTimeout: 1e6 } });
  await results[9];
  advance(1e6);
  expect(await Promise.all(results)).toEqual(
    range(0, 20).map((id) => (id === 10 ? expect.any(TimeoutError) : id)),
  );
  expect(range(0, 20).filter((id) => runsOf(id) !== 1)).toEqual([]);
});

test('queueTimeout fails exactly the tasks that have not really started', async () => {
  const advance = freezeTime();
  const { results, open, runsOf } = await runAhead({ poolOptions: { queueTimeout: 1e6 } });
  advance(1e6);
  open(10);
  expect(await Promise.all(results)).toEqual(
    range(0, 20).map((id) => (id > 10 ? expect.any(TimeoutError) : id)),
  );
  expect(range(11, 20).filter(runsOf)).toEqual([]);
});

test('a full queue drops the oldest task that has not really started', async () => {
  const poolOptions = { queueSize: 19, whenFull: 'drop-oldest' };
  const { results, runAll, open, runsOf } = await runAhead({ poolOptions });
  results.push(...runAll('mark', [20]));
  open(10);
  expect(await Promise.all(results)).toEqual(
    range(0, 21).map((id) => (id === 11 ? expect.any(QueueFullError) : id)),
  );
  expect(runsOf(11)).toBe(0);
});

test('a retry keeps its place ahead of the tasks that were sent after it', async () => {
  const advance = freezeTime();
  const { pool, runAll, open, started, startOrder } = setUp({ retry: { backoff: 1e6 } });
  const retrying = new Promise((resolve) => pool.on('retry', resolve));
  const results = [pool.run('failOnce', [0]), ...runAll('hold', [1]), ...runAll('mark', [2, 3])];
  await Promise.all([retrying, started(1)]);
  advance(2e6);
  open(1);
  expect(await Promise.all(results)).toEqual([0, 1, 2, 3]);
  expect(startOrder(range(0, 4))).toEqual([1, 0, 2, 3]);
});

test('a result that is marked for transfer is moved, in a burst too', async () => {
  const { pool } = setUp();
  const results = await Promise.all(range(0, 200).map(() => pool.run('moveBytes')));
  expect(results).toEqual(range(0, 200).map(() => ({ bytes: Uint8Array.of(7), lastLength: 0 })));
});

test('a listener that comes late sees each task with its own priority', async () => {
  const { pool, results, open } = await runAhead();
  const priorities = [];
  pool.on('succeeded', ({ task }) => priorities.push(task.priority));
  const urgent = pool.run('mark', [20], { priority: 1 });
  open(10);
  await Promise.all([urgent, ...results]);
  expect(priorities).toEqual(range(0, 21).map((place) => (place === 11 ? 1 : 0)));
});

test('a task kept by a listener that has left can still be cancelled or moved', async () => {
  const { pool, runAll, started, open, startOrder } = setUp();
  const results = [...runAll('hold', [0]), ...runAll('mark', [1, 2])];
  await started(0);
  const tasks = [];
  const unsubscribe = pool.on('queued', ({ task }) => tasks.push(task));
  results.push(...runAll('mark', [3, 4, 5]));
  unsubscribe();
  tasks[0].cancel('no');
  tasks[2].priority = 1;
  open(0);
  expect(await Promise.all(results)).toEqual([0, 1, 2, 'no', 4, 5]);
  expect(startOrder(range(0, 6))).toEqual([0, 5, 1, 2, 4]);
});

test('short tasks behind a long one go to the other thread', async () => {
  const { runAll } = setUp({ maxWorkers: 2 });
  const before = runAll('mark', range(0, 100));
  runAll('hold', [100]);
  // More than there are tickets, so that the long task's is used again.
  const behind = runAll('mark', range(101, 4500));
  expect(await Promise.all(before)).toEqual(range(0, 100));
  expect(await Promise.all(behind)).toEqual(range(101, 4500));
});

test('two long tasks after many tiny ones run side by side', async () => {
  const { runAll, started, open } = setUp({ minWorkers: 2, maxWorkers: 2 });
  const results = [...runAll('mark', range(0, 4000)), ...runAll('hold', [4000, 4001])];
  await Promise.all([started(4000), started(4001)]);
  [4000, 4001].forEach(open);
  expect(await Promise.all(results)).toEqual(range(0, 4002));
});

test('no more than maxWorkers async tasks execute at once', async () => {
  const { runAll, peak } = setUp({ maxWorkers: 2 });
  expect(await Promise.all(runAll('overlap', range(0, 1500)))).toEqual(range(0, 1500));
  expect([1, 2]).toContain(peak());
});

test('results that are always ready do not starve the event loop', async () => {
  const { pool, runsOf, blockUntilStarted } = setUp();
  let [seen, turned] = [0, false];
  const read = (id) => {
    // Holding the main thread keeps the next results ready, so the pool never has to wait for I/O.
    if (id < 2900) blockUntilStarted(id + 100);
    if (id === 500) setImmediate(() => (turned = true));
    if (!turned) seen++;
  };
  await Promise.all(range(0, 3000).map((id) => pool.run('mark', [id]).then(read)));
  expect(runsOf(2999)).toBe(1);
  expect(seen).toBeLessThan(2000);
});

// WEIR_SEEDS=200 makes it a soak test.
test.each(range(0, Number(process.env.WEIR_SEEDS ?? 2)))(
  'under a random mix, each task runs once if its result says so, and else never (seed %i)',
  async (seed) => {
    const random = seededRandom(seed);
    const { pool, runsOf } = setUp({
      maxWorkers: 2 + (seed % 2),
      idleTimeout: seed % 3 ? 1e4 : 0,
      ...(seed % 4 === 1 && { maxUses: 900, queueSize: 500, whenFull: 'drop-oldest' }),
    });
    const calls = [];
    const call = (name, options) => {
      const id = calls.length;
      calls.push({ id, name, result: outcome(pool.run(name, [id], options)) });
    };
    const queued = [];
    pool.on('queued', ({ task }) => queued.push(task));
    const unsettled = () => queued.filter(({ status }) => ['queued', 'running'].includes(status));
    const pause = new Int32Array(new SharedArrayBuffer(4));
    const disturbances = [
      () => call('mark', { priority: 1 }),
      () => call('mark', { priority: -1 }),
      () => pool.clear(),
      () => pool.on('succeeded', () => {})(),
      () => void pool.broadcast('thread'),
      () => call('mark', { queueTimeout: 1 }),
      () => call('mark', { delay: 1 }),
      // The first few that the pool has yet to settle are the ones that threads may have.
      () => unsettled()[Math.floor(random() * 8)]?.cancel('stopped'),
      () => unsettled()[0]?.cancel('stopped'),
      () => call('mark', { transfer: [new ArrayBuffer(1)] }),
      () => queued.findLast((task) => task.status === 'queued' && (task.priority = 2)),
    ];
    while (calls.length < 4000) {
      for (let count = random() * 600; count > 0; count--) {
        const draw = random();
        call(draw < 0.001 ? 'exit' : draw < 0.1 ? 'markAsMap' : draw < 0.2 ? 'overlap' : 'mark');
      }
      const { succeeded, failed, cancelled } = pool.stats();
      await calls[Math.min(succeeded + failed + cancelled + 20, calls.length - 1)].result;
      Atomics.wait(pause, 0, 0, random());
      for (let count = 0; count < 3; count++)
        disturbances[Math.floor(random() * disturbances.length)]();
    }

    const wrong = [];
    await pool.idle();
    for (const { id, name, result } of calls) {
      const value = await result;
      if (value === 'stopped' && runsOf(id) <= 1) continue;
      const right =
        name === 'exit' ? value instanceof ThreadError : value === id || value.has?.(id);
      const neverRan = [CancelledError, QueueFullError, TimeoutError].some(
        (Class) => value instanceof Class,
      );
      if (neverRan ? runsOf(id) !== 0 : !right || runsOf(id) !== 1) {
        wrong.push({ id, name, value, runs: runsOf(id) });
      }
    }
    expect(wrong).toEqual([]);
    expect(pool.stats()).toMatchObject({ submitted: calls.length, running: 0, queued: 0 });
    await pool.close();
  },
);
