import { inspect } from 'node:util';
import { ThreadError, TimeoutError } from '@weir/threads';
import { expect, test } from 'vitest';
import { fixture, moduleOf, outcome, poolOf, range, setUp, until } from './support.js';

// With no queue, there is nothing to send ahead.
const modes = [
  ['sent ahead', {}],
  ['sent one by one', { queueSize: 0 }],
];

test.each(modes)('a crash fails only its own task, with tasks %s', async (_, options) => {
  const resourceLimits = { maxOldGenerationSizeMb: 16 };
  const { pool, runAll, runsOf } = setUp({ ...options, workerOptions: { resourceLimits } });
  const names = { 10: 'exit', 20: 'throwFromTimer', 30: 'fillHeap' };
  const ids = range(0, 40);
  const results = await Promise.all(ids.flatMap((id) => runAll(names[id] ?? 'mark', [id])));

  expect(results.map((result) => result.name ?? result)).toEqual(
    ids.map((id) => (id in names ? 'ThreadError' : id)),
  );
  expect(results[10]).toBeInstanceOf(ThreadError);
  expect(results[10]).toMatchObject({ exitCode: 0, retryable: true });
  expect(results[20].cause.message).toBe('failed 0');
  expect(results[30].cause.code).toBe('ERR_WORKER_OUT_OF_MEMORY');
  expect(ids.map(runsOf)).toEqual(ids.map(() => 1));
  expect(pool.stats()).toMatchObject({ succeeded: 37, failed: 3, workers: 1 });
});

test.each(modes)(
  'a rejection left behind fails no later task, with tasks %s',
  async (_, options) => {
    const { pool, runAll, open } = setUp(options);
    const errors = [];
    pool.on('error', (error) => errors.push(error));
    open(0);
    const results = [...runAll('leaveRejection', [0]), ...runAll('later', [1, 2])];
    expect(await Promise.all(results)).toEqual([0, 1, 2]);
    expect(errors.map((error) => error.cause.message)).toEqual(['left behind']);
  },
);

test('a task sent to a thread that is dying moves, with its buffer, and spends no retry', async () => {
  const { pool, open, runsOf } = setUp();
  pool.on('error', () => {});
  await pool.run('leaveRejection', [0]);
  const bytes = Uint8Array.of(4, 5);
  const result = pool.run('sumOnAttempt', [1, 1, bytes], { transfer: [bytes.buffer] });
  await until(() => pool.stats().running === 1);
  open(0);
  expect(await result).toBe(9);
  expect(runsOf(1)).toBe(1);
});

test('a thread that dies while idle stops counting', async () => {
  const { pool, open } = setUp();
  const errors = [];
  pool.on('error', (error) => errors.push(error));
  await pool.run('leaveRejection', [0]);
  open(0);
  await until(() => pool.stats().workers === 0);
  expect(errors).toEqual([expect.any(ThreadError)]);
});

test.each([
  ['throws', moduleOf('throw new Error("broken")'), { cause: { message: 'broken' } }],
  ['is missing', fixture('missing.js'), { cause: { code: 'ERR_MODULE_NOT_FOUND' } }],
  ['exits', moduleOf('process.exit(3)'), { exitCode: 3 }],
])('if the module %s, every task rejects and spawns are bounded', async (_, file, expected) => {
  const pool = poolOf(file, { minWorkers: 1, maxWorkers: 2, retry: 3 });
  let spawns = 0;
  pool.on('error', () => spawns++);
  const errors = await Promise.all(range(0, 100).map(() => outcome(pool.run('work'))));
  for (const error of new Set(errors)) {
    expect(error).toBeInstanceOf(ThreadError);
    expect(error).toMatchObject({ retryable: false, ...expected });
  }
  await pool.close();
  expect(spawns).toBeGreaterThan(0);
  expect(spawns).toBeLessThanOrEqual(2);
});

test.each(['missing.js', '.'])(
  'the error for the wrong path %j does not quote the source that threads start from',
  async (path) => {
    const pool = poolOf(fixture(path));
    pool.on('error', () => {});
    const error = await outcome(pool.run('work'));
    expect(error.message).toMatch(/could not load .* imported from weir:thread$/);
    expect(inspect(error, { depth: null })).not.toContain('data:text/javascript');
  },
);

test('what cannot be cloned fails only its task, and the thread lives', async () => {
  const { pool } = setUp();
  const [before, argument, result, after] = await Promise.all([
    pool.run('thread'),
    outcome(pool.run('echo', [() => {}])),
    outcome(pool.run('uncloneable')),
    pool.run('thread'),
  ]);
  for (const error of [argument, result]) {
    expect(error).toMatchObject({ name: 'DataCloneError', retryable: false });
    expect(error.message).toContain('could not be cloned');
  }
  expect(after).toBe(before);
});

test('whatever a task throws arrives', async () => {
  const { pool } = setUp();
  const thrown = (kind) => pool.run('throwKind', [kind]);
  await expect(thrown('null')).rejects.toBe(null);
  await expect(thrown('undefined')).rejects.toBe(undefined);
  await expect(thrown('object')).rejects.toEqual({ status: 500 });
  await expect(thrown('function')).rejects.toMatchObject({ name: 'DataCloneError' });
  await expect(thrown('abort')).rejects.toMatchObject({ name: 'AbortError', code: 20 });

  const rich = await outcome(thrown('rich'));
  expect(rich).toBeInstanceOf(TypeError);
  expect({ ...rich }).toEqual({ name: 'HttpError', code: 'E_HTTP', when: new Date(5) });
  expect(rich).toMatchObject({ message: 'outer', cause: { message: 'inner', errno: -2 } });
  expect(rich.stack).toMatch(/throwKind .*work\.js/);

  const aggregate = await outcome(thrown('aggregate'));
  expect(aggregate).toBeInstanceOf(AggregateError);
  expect(aggregate.errors).toMatchObject([{ errno: -2 }, 'text']);
  const loop = await outcome(thrown('loop'));
  expect(loop.cause).toBe(loop);
});

test('a busy loop that times out or is aborted loses its thread, and harms nothing else', async () => {
  const { pool, runAll, runsOf, started, open } = setUp({ maxWorkers: 2 });
  const [bystander] = runAll('hold', [0]);
  await started(0);
  const abort = new AbortController();
  const aborted = outcome(pool.run('spin', [1], { signal: abort.signal }));
  const timedOut = outcome(pool.run('spin', [2], { runTimeout: 20 }));
  const ids = range(3, 50);
  const others = runAll('mark', ids);
  await started(1);
  abort.abort('enough');

  expect(await aborted).toBe('enough');
  expect(await timedOut).toBeInstanceOf(TimeoutError);
  expect(await Promise.all(others)).toEqual(ids);
  open(0);
  expect(await bystander).toBe(0);
  expect([0, 1, ...ids].filter((id) => runsOf(id) !== 1)).toEqual([]);
  expect(pool.stats()).toMatchObject({ workers: 2, stopping: 0, failed: 1, cancelled: 1 });
});
