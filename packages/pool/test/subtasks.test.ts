import { ClosedError, Pool, TimeoutError } from '@weir/pool';
import { describe, expect, test } from 'vitest';
import {
  advance,
  boom,
  defer,
  flush,
  never,
  noop,
  numberedWorkers,
  range,
  setUp,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

test.each([
  [{}],
  [{ queueSize: 0, whenFull: 'reject' }],
  [{ queueSize: 1, whenFull: 'drop-oldest' }],
  [{ maxPerKey: 1 }],
  [{ order: 'lifo' }],
  [{ order: 'fair' }],
])('a recursive walk finishes on one worker, while draining, with %o', async (options) => {
  const pool = new Pool({ maxWorkers: 1, ...options });
  let active = 0;
  let peak = 0;
  async function work() {
    peak = Math.max(peak, ++active);
    await Promise.resolve();
    active--;
  }
  const walk =
    (depth) =>
    async ({ run, park }) => {
      await work();
      const children = range(depth && 3).map(() => run(walk(depth - 1), { key: 'tree' }));
      const sizes = await park(Promise.all(children));
      await work();
      return sizes.reduce((sum, size) => sum + size, 1);
    };
  const [size] = await Promise.all([pool.run(walk(4), { key: 'tree' }), pool.close()]);
  expect([size, peak]).toEqual([121, 1]);
});

describe('context.run', () => {
  test("a subtask does not inherit its parent's cancellation", async () => {
    const { add, task, contexts, finish } = setUp({ maxWorkers: 2 });
    const parent = add('parent');
    const child = track(contexts.parent.run(task('child')));
    parent.cancel();
    await finish('child');
    expect(child.value).toBe('child');
  });

  test('is refused once the pool only finishes', async () => {
    const { pool, run, contexts } = setUp();
    run('parent');
    void pool.close({ mode: 'finish' });
    await expect(contexts.parent.run(noop)).rejects.toBeInstanceOf(ClosedError);
  });

  test('is no way round a full queue after its attempt has ended', async () => {
    const { pool, run, contexts, finish } = setUp({ queueSize: 0 });
    run('a');
    run('b');
    await finish('a');
    void contexts.a.run(noop);
    expect(pool.stats()).toMatchObject({ queued: 0, blocked: 1 });
  });
});

describe('park', () => {
  test('frees the worker, stays running, and resumes ahead of the queue', async () => {
    const { pool, add, started, contexts, finish } = setUp();
    const parent = add('parent');
    add('a');
    add('urgent', { priority: 9, delay: 1 });
    const waiting = defer();
    const parked = track(contexts.parent.park(waiting.promise));
    waiting.reject(boom);
    await advance(1);
    expect([parent.status, parked.state, pool.stats().running]).toEqual(['running', 'pending', 2]);
    expect(pool.tasks()).toContain(parent);
    await finish('a');
    expect([parked.error, started]).toEqual([boom, ['parent', 'a']]);
  });

  test('parks that overlap end together', async () => {
    const { run, contexts } = setUp();
    run('parent');
    const slow = defer();
    const parks = [Promise.resolve(1), slow.promise].map((p) => track(contexts.parent.park(p)));
    await flush();
    expect(parks[0].state).toBe('pending');
    slow.resolve(2);
    await flush();
    expect(parks.map((park) => park.value)).toEqual([1, 2]);
  });

  test('keeps the runTimeout, which ends the park', async () => {
    const pool = new Pool({ runTimeout: 100 });
    const view = track(pool.run(({ park }) => park(never())));
    await advance(100);
    expect(view.error).toBeInstanceOf(TimeoutError);
    await pool.idle({ timeout: 0 });
  });

  test('is ended by an aborting close', async () => {
    const pool = new Pool();
    const view = track(pool.run(({ park }) => park(never())));
    await pool.close({ mode: 'abort' });
    expect(view.error).toBeInstanceOf(ClosedError);
  });

  test('a task that returns while parked frees nothing twice', async () => {
    const { run, started, contexts, finish } = setUp();
    ['parent', 'a', 'b'].forEach((name) => run(name));
    void contexts.parent.park(never());
    await finish('parent');
    expect(started).toEqual(['parent', 'a']);
  });

  test('resumes on the worker that replaces an abandoned one', async () => {
    const { run, contexts } = setUp({ gracePeriod: 10 });
    run('parent');
    run('stuck', { runTimeout: 10 });
    const parked = track(contexts.parent.park(Promise.resolve('back')));
    await advance(20);
    expect(parked.value).toBe('back');
  });

  test('a task that parked keeps its age when it is retried', async () => {
    const { pool, add, contexts, fail } = setUp({ paused: true, agingInterval: 1000 });
    await advance(5000);
    add('older', { priority: -1 });
    const parent = add('parent', { retry: { backoff: 1 } });
    pool.resume();
    pool.pause();
    add('younger');
    await advance(100);
    await contexts.parent.park(Promise.resolve());
    await fail('parent');
    await advance(1);
    add('urgent', { priority: 1 });
    expect(parent.position).toBe(1);
  });

  test('is a TypeError in a pool with worker', async () => {
    const pool = new Pool({ worker: numberedWorkers().worker });
    await expect(pool.run(({ park }) => park(never()))).rejects.toThrow(TypeError);
  });
});
