import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { relative } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { MessageChannel, Worker } from 'node:worker_threads';
import { QueueFullError, ThreadPool, transfer } from '@weir/threads';
import { expect, test } from 'vitest';
import { fixture, moduleOf, outcome, poolOf, range, setUp } from './support.js';

test('runs plain, async and default exports off the main thread', async () => {
  const { pool } = setUp();
  expect(await pool.run('add', [1, 2])).toBe(3);
  expect(await pool.run('later', [new Set([1])])).toEqual(new Set([1]));
  expect(await pool.run('default', [1])).toBe('default 1');
  expect(await pool.run('thread')).toBeGreaterThan(0);
});

test('finds CommonJS exports that are assigned at run time, from a relative path', async () => {
  const pool = poolOf(relative('.', fileURLToPath(fixture('dynamic.cjs'))));
  expect(await pool.run('times6', [2])).toBe(12);
  expect(await pool.run('default')).toBe('main');
  await expect(pool.run('call')).rejects.toThrow('It exports default, times2, times3, times6.');
});

test('a module may await at its top, export a promise, and read workerData', async () => {
  const source = `import { workerData } from 'node:worker_threads';
    const base = await Promise.resolve(workerData);
    export default Promise.resolve((value) => base + value);`;
  const pool = poolOf(moduleOf(source), { workerOptions: { workerData: 40 } });
  expect(await pool.run('default', [2])).toBe(42);
});

test.each([[undefined], [['a', 'b', 'c']]])(
  'with argv %j, process.argv is as in a plain Worker',
  async (argv) => {
    const [expected] = await once(new Worker(fixture('argv.js'), { argv }), 'message');
    expect(expected.slice(1)).toEqual([fileURLToPath(fixture('argv.js')), ...(argv ?? [])]);
    const pool = poolOf(fixture('argv.js'), { workerOptions: { argv } });
    expect(await pool.run('argv')).toEqual(expected);
  },
);

test('stdout and stderr give what every thread printed, and nobody has to read them first', async () => {
  const source = `export function say(text) {
    console.log(text);
    process.stdout.write('21', 'hex');
    process.stderr.write(Buffer.from(text));
  }`;
  const pool = poolOf(moduleOf(source), {
    maxUses: 1,
    workerOptions: { stdout: true, stderr: true },
  });
  const long = 'é'.repeat(100_000);
  await Promise.all([pool.run('say', [long]), pool.run('say', ['b'])]);
  await pool.close();
  expect(await text(pool.stdout)).toBe(`${long}\n!b\n!`);
  expect(await text(pool.stderr)).toBe(`${long}b`);
  expect(setUp().pool).toMatchObject({ stdout: null, stderr: null });
});

test('an unknown export lists the real ones, and is not retried', async () => {
  const source = 'export const b = () => {}, a = () => {}, c = 1';
  const pool = poolOf(moduleOf(source), { retry: 3 });
  for (const name of ['nope', 'c', 'toString']) {
    const error = await outcome(pool.run(name, []));
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toContain(`no function named "${name}". It exports a, b.`);
  }
  expect(pool.stats().retries).toBe(0);
});

test.each([[undefined], [{ priority: 1 }]])(
  'a task gets its arguments as they were at the call, with options %j',
  async (options) => {
    const { pool } = setUp();
    const [small, bytes] = [{ n: 0 }, new Uint8Array(1)];
    const results = [small, bytes].flatMap((value) =>
      range(0, 20).map((n) => {
        small.n = bytes[0] = n;
        return pool.run('echo', [value], options);
      }),
    );
    const seen = (await Promise.all(results)).map((value) => value.n ?? value[0]);
    expect(seen).toEqual([...range(0, 20), ...range(0, 20)]);
  },
);

test('transfer moves an argument at the call, and a retry still has it', async () => {
  const { pool } = setUp();
  for (const [id, retry] of [undefined, { backoff: 0 }].entries()) {
    const bytes = Uint8Array.of(1, 2, 3);
    const result = pool.run('sumOnAttempt', [id, id + 1, bytes], {
      transfer: [bytes.buffer],
      retry,
    });
    expect(bytes.length).toBe(0);
    expect(await result).toBe(6);
  }
  expect(pool.stats().retries).toBe(1);
});

test('calls that join share one run, and stats say what holds the queue', async () => {
  const { pool, runAll, started, open, runsOf } = setUp();
  runAll('hold', [0]);
  const join = (id) => pool.run('mark', [id], { id: 'same', join: true });
  const results = [join(1), join(2)];
  await started(0);
  expect(pool.stats()).toMatchObject({ queued: 1, heldBy: 'workers' });
  open(0);
  expect(await Promise.all(results)).toEqual([1, 1]);
  expect([runsOf(1), runsOf(2)]).toEqual([1, 0]);
});

test('a port is moved even by a pool that retries', async () => {
  const { pool } = setUp({ retry: 2 });
  const { port1, port2 } = new MessageChannel();
  const greeting = new Promise((resolve) => port1.once('message', resolve));
  await pool.run('greet', [port2], { transfer: [port2] });
  expect(await greeting).toBe('hello');
});

test('a caller who is refused keeps the buffer', async () => {
  const { pool, runAll } = setUp({ queueSize: 0, whenFull: 'reject' });
  runAll('hold', [0]);
  const buffer = new ArrayBuffer(8);
  const run = (options) => pool.run('echo', [buffer], { transfer: [buffer], ...options });
  await expect(run()).rejects.toThrow(QueueFullError);
  await expect(run({ priority: NaN })).rejects.toThrow('priority');
  expect(buffer.byteLength).toBe(8);
});

test('outside a thread, transfer only gives its value back', () => {
  const buffer = new ArrayBuffer(8);
  expect(transfer(buffer, [buffer])).toBe(buffer);
  expect(() => transfer(buffer, buffer)).toThrow('list must be an array');
});

test("the 'started' event has the caller's context", async () => {
  const { pool } = setUp();
  const storage = new AsyncLocalStorage();
  const stores = [];
  pool.on('started', () => stores.push(storage.getStore()));
  await Promise.all(['a', 'b'].map((store) => storage.run(store, () => pool.run('thread'))));
  expect(stores).toEqual(['a', 'b']);
});

test('misuse names its cause', async () => {
  const make = (options) => () => new ThreadPool('work.js', options);
  expect(() => new ThreadPool(undefined)).toThrow('file must be a path or a URL, got undefined');
  expect(make({ maxThreads: 2 })).toThrow('Did you mean "maxWorkers"?');
  expect(make({ workerData: 1 })).toThrow('Did you mean "workerOptions.workerData"?');
  expect(make({ maxWorkers: 0 })).toThrow('maxWorkers must be');
  expect(make({ minWorkers: 'two' })).toThrow('minWorkers must be');
  expect(make({ maxUses: 0 })).toThrow('maxUses must be');
  expect(make({ workerOptions: { eval: true } })).toThrow('workerOptions.eval');
  expect(make({ maxWrkrs: 2 })).toThrow('Did you mean "maxWorkers"?');
  for (const gate of ['rateLimit', 'perKey', 'keepOrder', 'shared', 'pauseOnRetryAfter']) {
    expect(make({ [gate]: true })).toThrow(
      `ThreadPool does not support "${gate}". Give it to a Pool`,
    );
  }

  const { pool } = setUp();
  await expect(pool.run({ a: 1 })).rejects.toThrow('name must be a string, got an object');
  await expect(pool.run('add', 1)).rejects.toThrow('args must be an array of arguments, got 1');
  await expect(pool.run('add', [], { transferList: [] })).rejects.toThrow('"transfer"?');
  await expect(pool.run('add', [], { timeout: 1 })).rejects.toThrow('"runTimeout"?');
  await expect(pool.run('add', [], { cost: 2 })).rejects.toThrow('does not support "cost"');
  expect(() => pool.stream('count', [], { join: true })).toThrow('join must be absent');
  await expect(pool.close({ mode: 'now' })).rejects.toThrow('mode must be one of');
  expect(() => pool.stream('count', [], { retry: 1 })).toThrow('retry must be absent');
  expect(() => pool.on('done', () => {})).toThrow('event must be one of');
  expect(pool.stats()).toMatchObject({ submitted: 0, workers: 0 });
});
