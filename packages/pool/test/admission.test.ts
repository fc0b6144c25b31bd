import { CancelledError, Pool, QueueFullError, TimeoutError } from '@weir/pool';
import { describe, expect, test } from 'vitest';
import { advance, boom, flush, never, noop, range, setUp, useFakeTime } from './helpers.js';

useFakeTime();

const states = (views) => views.map((view) => view.state);

describe('a full queue', () => {
  test('blocks submit and run alike, and declines trySubmit', async () => {
    const { pool, run, submit, finish } = setUp({ queueSize: 1 });
    const submits = [submit('a'), submit('b'), submit('c')];
    run('d');
    expect(pool.trySubmit(noop)).toBeUndefined();
    await flush();
    expect(states(submits)).toEqual(['fulfilled', 'fulfilled', 'pending']);
    expect(pool.stats()).toMatchObject({ submitted: 2, queued: 1, blocked: 2, rejected: 1 });
    await finish('a');
    expect(submits[2].value.status).toBe('queued');
  });

  test('lets blocked submitters in by priority, then arrival', async () => {
    const { run, started, finish } = setUp({ queueSize: 0 });
    ['a', 'b', 'c'].forEach((name) => run(name));
    run('urgent', { priority: 1 });
    for (const name of ['a', 'urgent', 'b']) await finish(name);
    expect(started).toEqual(['a', 'urgent', 'b', 'c']);
  });

  test.each([
    ['resume', 1, (pool) => pool.resume()],
    ['a resize', 3, (pool) => ((pool.maxWorkers = 3), pool.resume())],
    ['a cancellation', 1, (pool) => pool.get('a').cancel()],
  ])('room made by %s admits one submitter for each place', async (_, places, makeRoom) => {
    const { pool, add, submit } = setUp({ queueSize: 2, paused: true });
    add('a');
    add('b');
    const blocked = range(5).map((name) => submit(name));
    makeRoom(pool);
    await flush();
    expect(states(blocked)).toEqual(range(5).map((n) => (n < places ? 'fulfilled' : 'pending')));
    expect(pool.stats().queued).toBe(2);
  });

  test('a place that frees goes to the blocked, not to a newcomer', () => {
    const { pool, add, submit } = setUp({ queueSize: 1, paused: true });
    const queued = add('a');
    submit('blocked', { id: 'blocked' });
    pool.on('cancelled', () => add('newcomer'));
    queued.cancel();
    expect(pool.tasks().map((task) => task.id)).toEqual(['blocked']);
  });

  test.each([[{ whenFull: 'reject' }], [{ maxBlocked: 0 }]])('with %o refuses', async (options) => {
    const { pool, run } = setUp({ queueSize: 0, name: 'mail', ...options });
    run('a');
    const refused = run('b');
    await flush();
    expect(refused.error).toBeInstanceOf(QueueFullError);
    expect(refused.error.message).toContain('"mail"');
    expect(pool.stats()).toMatchObject({ submitted: 1, rejected: 1, failed: 0 });
  });

  test('blocks no more than maxBlocked', async () => {
    const { submit } = setUp({ queueSize: 0, maxBlocked: 2 });
    const submits = range(4).map((name) => submit(name));
    await flush();
    expect(states(submits)).toEqual(['fulfilled', 'pending', 'pending', 'rejected']);
  });

  test('drop-oldest goes by arrival, whatever the priority', async () => {
    const { pool, add } = setUp({ queueSize: 2, whenFull: 'drop-oldest' });
    const [, oldest] = [add('running'), add('a', { priority: 9 }), add('b'), add('c')];
    await expect(oldest.result).rejects.toBeInstanceOf(QueueFullError);
    expect(oldest.status).toBe('failed');
    expect(pool.tasks().map((task) => task.id)).toEqual(['b', 'c', 'running']);
  });

  test('drop-lowest drops the lowest, and refuses a newcomer that is no higher', async () => {
    const { pool, add, run } = setUp({ queueSize: 2, whenFull: 'drop-lowest', paused: true });
    const [a, b] = [add('a', { priority: 1 }), add('b', { priority: 2 })];
    const refused = [run('lower'), run('equal', { priority: 1 })];
    a.priority = 5;
    add('c', { priority: 3 });
    await expect(b.result).rejects.toBeInstanceOf(QueueFullError);
    for (const { error } of refused) expect(error).toBeInstanceOf(QueueFullError);
    expect(pool.tasks().map((task) => task.id)).toEqual(['a', 'c']);
    expect(pool.stats()).toMatchObject({ failed: 1, rejected: 2 });
  });
});

describe('what takes a place', () => {
  test('with queueSize 0, a worker that may still be created counts as a start', () => {
    const pool = new Pool({ maxWorkers: 2, queueSize: 0, worker: { create: never } });
    expect(range(3).map(() => Boolean(pool.trySubmit(noop)))).toEqual([true, true, false]);
  });

  test('with queueSize 0, a paused pool accepts nothing', () => {
    expect(new Pool({ queueSize: 0, paused: true }).trySubmit(noop)).toBeUndefined();
  });

  test('a delayed task takes one, and does not hold up a task that can start', () => {
    const { pool, add, started } = setUp({ queueSize: 1 });
    add('delayed', { delay: 100 });
    add('now');
    expect(add('third')).toBeUndefined();
    expect([started, pool.stats().queued]).toEqual([['now'], 1]);
  });

  test('a retrying task takes none, and always gets back in', async () => {
    const { pool, add, started, fail, finish } = setUp({ queueSize: 1, whenFull: 'reject' });
    add('a', { retry: { backoff: 10 } });
    await fail('a', boom);
    add('b');
    expect(add('c')).toBeDefined();
    await advance(10);
    expect(pool.stats()).toMatchObject({ queued: 1, retrying: 1 });
    await finish('b');
    expect(started).toEqual(['a', 'b', 'a']);
  });

  test('waiting for the next time slice never makes the pool full', async () => {
    const { add, started } = setUp({ maxWorkers: 20, queueSize: 0, timeSlice: 0 });
    expect(range(21).filter((name) => add(`${name}`))).toHaveLength(20);
    expect(started.length).toBeLessThan(20);
    await advance(100);
    expect(started).toHaveLength(20);
  });
});

describe('waiting', () => {
  test('submitTimeout bounds the wait to be accepted, and no more', async () => {
    const { pool, run, finish } = setUp({ queueSize: 1, submitTimeout: 50 });
    const views = [run('a'), run('b'), run('admitted'), run('late')];
    await advance(49);
    await finish('a');
    await advance(1000);
    expect(states(views)).toEqual(['fulfilled', 'pending', 'pending', 'rejected']);
    expect(views[3].error).toBeInstanceOf(TimeoutError);
    expect(pool.stats()).toMatchObject({ blocked: 0, rejected: 1, failed: 0 });
  });

  test.each(['submitTimeout', 'queueTimeout'])('%s: 0 succeeds only at once', async (option) => {
    const { run, started } = setUp({ queueSize: option === 'submitTimeout' ? 0 : 5, [option]: 0 });
    const [first, second] = [run('a'), run('b')];
    await flush();
    expect(second.error).toBeInstanceOf(TimeoutError);
    await advance(10);
    expect([first.state, started]).toEqual(['pending', ['a']]);
  });

  test('queueTimeout counts from the call, time spent blocked included', async () => {
    const { pool, run, finish } = setUp({ queueSize: 1 });
    run('a');
    run('b');
    const late = run('c', { queueTimeout: 100 });
    await advance(60);
    await finish('a');
    await advance(39);
    expect(late.state).toBe('pending');
    await advance(1);
    expect(late.error).toBeInstanceOf(TimeoutError);
    expect(pool.stats()).toMatchObject({ queued: 0, failed: 1 });
  });

  test('queueTimeout counts from the end of delay, and stops at the first start', async () => {
    const { run, started, fail } = setUp({ queueTimeout: 10 });
    const view = run('a', { delay: 100, retry: { backoff: 50 } });
    await advance(99);
    expect(started).toEqual([]);
    await advance(1);
    await fail('a');
    await advance(1000);
    expect([started, view.state]).toEqual([['a', 'a'], 'pending']);
  });

  test('clear cancels, and counts, the queued, delayed, retrying and blocked', async () => {
    const { pool, run, submit, fail } = setUp({ queueSize: 2 });
    const retrying = run('retrying', { retry: { backoff: 100 } });
    await fail('retrying');
    const running = run('running');
    const cleared = [retrying, run('queued'), run('delayed', { delay: 5 }), submit('blocked')];
    expect(pool.clear()).toBe(4);
    await advance(1000);
    for (const { error } of cleared) expect(error).toBeInstanceOf(CancelledError);
    expect(running.state).toBe('pending');
    expect(pool.stats()).toMatchObject({ running: 1, cancelled: 3, rejected: 1, blocked: 0 });
    expect(pool.clear()).toBe(0);
  });
});
