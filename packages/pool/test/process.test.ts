import { describe, expect, test } from 'vitest';
import { runScript } from './helpers.js';

const PRELUDE = `
  import { forEach, map, mapStream, Pool, TaskGroup } from '@weir/pool';
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const never = () => new Promise(() => {});
  const fail = () => { throw new Error('boom'); };
  const hour = 3_600_000;
`;

/** A script that hangs is killed, and one that exits during an await has code 13. */
async function expectOutput(source, stdout, flags = []) {
  expect(await runScript('pool', PRELUDE + source, flags)).toEqual({ code: 0, stdout, stderr: '' });
}

describe('in a real process', () => {
  test('a script that finishes and closes nothing exits', () =>
    expectOutput(
      `const scaling = () => ({ initial: 1, interval: hour, onTick() {} });
       const pool = new Pool({ minWorkers: 1, idleTimeout: hour, gracePeriod: hour, scaling, worker: { create: () => 1 } });
       await pool.run(() => {}, { runTimeout: 40 * 24 * hour, queueTimeout: hour, retry: { deadline: hour } });
       pool.trySubmit(fail, { delay: hour }).cancel();
       await pool.idle({ timeout: hour });
       await pool.run(never, { runTimeout: 1 }).catch(() => {});
       await map([1, 2], (item) => item, { runTimeout: hour });
       await new Pool().close({ timeout: hour });
       console.log('end');`,
      'end',
    ));

  test('a script does not exit while a task or a wait depends on a timer', () =>
    expectOutput(
      `import { CircuitBreaker, consecutive } from '@weir/circuit-breaker';
       import { RateLimiter } from '@weir/rate-limiter';
       const pool = new Pool({ maxWorkers: 1, gracePeriod: 10 });
       const stick = () => pool.run(never, { runTimeout: 1 }).catch(() => {});
       await pool.run(() => {}, { delay: 10 });
       await pool.run(({ attempt }) => attempt > 1 || fail(), { retry: { backoff: 10 } });
       await stick().then(() => pool.run(() => {}));
       await stick().then(() => pool.idle());
       await map([1], never, { pool, runTimeout: 1 }).catch(() => {});
       await stick().then(() => pool.close());

       const breaker = new CircuitBreaker({ trip: consecutive(1), cooldown: 10 });
       const rateLimit = new RateLimiter({ limit: 1, interval: 30 });
       const gated = new Pool({ breaker, whenOpen: 'hold', rateLimit });
       await gated.run(fail).catch(() => gated.run(() => {}));

       const growing = new Pool({ scaling: () => ({ initial: 1, interval: 10, onTick: () => 2 }) });
       growing.run(never);
       await growing.run(() => {});
       new Pool().trySubmit(() => console.log('end'), { delay: 10 });`,
      'end',
    ));

  test('a failure that is handled or reported is never an unhandled rejection', () =>
    expectOutput(
      `const pool = new Pool({ onError: (error) => console.log('unread', error.message) });
       const failLater = () => sleep(5).then(fail);
       pool.trySubmit(fail);
       pool.trySubmit(fail).result;
       pool.trySubmit(failLater).cancel();
       await pool.run(failLater, { runTimeout: 0 }).catch(() => {});
       async function* source() { yield* [1, 2, 3]; throw 'source'; }
       const reason = await map(source(), failLater).catch((error) => error);
       const group = new TaskGroup();
       await Promise.all([group.spawn(fail), group.spawn(failLater), sleep(10)]);
       await pool.close();
       console.log(reason);`,
      'unread boom\nsource',
    ));

  test('a run that nobody handles is an unhandled rejection', async () => {
    const { code, stderr } = await runScript('pool', `${PRELUDE} new Pool().run(fail);`);
    expect([code, stderr]).toEqual([1, expect.stringContaining('boom')]);
  });

  test('work that never waits for I/O still lets a timer fire', () =>
    expectOutput(
      `let fired;
       const arm = () => { fired = false; setTimeout(() => (fired = true), 10); };
       const pool = new Pool();
       arm();
       const again = () => void (fired || pool.run(again));
       again();
       await pool.idle();
       for (arm(); !fired; ) await pool.run(() => {});
       function* untilFired() { for (arm(); !fired; ) yield; }
       await forEach(untilFired(), () => {});
       for await (const _ of mapStream(untilFired(), () => {}));
       const delivery = { job: 0, ack: async () => {} };
       arm();
       await pool.consume({ next: async () => (fired ? undefined : delivery) }, () => {}).done;
       console.log('end');`,
      'end',
    ));

  test('200,000 queued tasks that return, throw or are aborted synchronously all settle', () =>
    expectOutput(
      `const pool = new Pool({ maxWorkers: 1, paused: true });
       const controller = new AbortController();
       const error = new Error();
       const kinds = [[() => {}], [() => { throw error; }], [() => {}, { signal: controller.signal }]];
       let settled = 0;
       const count = () => settled++;
       pool.run(() => controller.abort());
       for (let i = 0; i < 200_000; i++) pool.run(...kinds[i % 3]).then(count, count);
       await pool.close();
       const { succeeded, failed, cancelled } = pool.stats();
       console.log(settled, succeeded, failed, cancelled);`,
      '200000 66668 66667 66666',
    ));

  test.each([
    ['a pool', 'for (const i of items()) await pool.submit(async () => i, { key: i, signal });'],
    ['forEach', 'await forEach(items(), (item) => item);'],
    ['mapStream', 'for await (const _ of mapStream(items(), (item) => item));'],
  ])('the heap is flat through %s', (_, work) =>
    expectOutput(
      `// Measured while the work is under way, when a leak is still reachable.
       function* items() {
         const heap = () => (gc(), process.memoryUsage().heapUsed);
         for (let i = 0; i < 20_000; i++) yield i;
         const before = heap();
         for (let i = 20_000; i < 80_000; i++) yield i;
         const bytesPerItem = (heap() - before) / 60_000;
         console.log(bytesPerItem < 16 ? 'flat' : bytesPerItem);
       }
       const pool = new Pool({ maxWorkers: 100, queueSize: 0, maxPerKey: 1 });
       const { signal } = new AbortController();
       ${work}`,
      'flat',
      ['--expose-gc'],
    ),
  );

  test("a finished task's closure is collectable while its handle and its pool live", () =>
    expectOutput(
      `const pool = new Pool({ maxWorkers: 1 });
       const refs = [];
       function closure() {
         const payload = {};
         refs.push(new WeakRef(payload));
         return () => void payload;
       }
       const tasks = [await pool.submit(closure()), pool.trySubmit(closure(), { retry: 1 }), pool.trySubmit(closure())];
       tasks[2].cancel(null);
       await pool.run(closure());
       await sleep(1);
       gc();
       console.log(refs.filter((ref) => ref.deref()).length, tasks.length, pool.state);`,
      '0 3 running',
      ['--expose-gc'],
    ));

  test("the CommonJS build's map runs in the ES module's pool", () =>
    expectOutput(
      `import { createRequire } from 'node:module';
       const other = createRequire(process.cwd() + '/')('@weir/pool');
       const pool = new Pool();
       const [doubled] = await other.map([2], (item) => item * 2, { pool });
       await pool.close();
       console.log(doubled, await pool.run(fail).catch((error) => error instanceof other.ClosedError));`,
      '4 true',
    ));
});
