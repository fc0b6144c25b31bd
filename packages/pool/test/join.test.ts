import { QueueFullError, TaskGroup } from '@weir/pool';
import { expect, test, vi } from 'vitest';
import {
  abortListeners,
  advance,
  boom,
  collect,
  flush,
  noop,
  setUp,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

const JOIN = { id: 'x', join: true };

function callers(run, count) {
  return Array.from({ length: count }, (_, index) => {
    const controller = new AbortController();
    return { controller, result: run(`caller ${index}`, { ...JOIN, signal: controller.signal }) };
  });
}

test('callers share one task, which is then forgotten', async () => {
  const { pool, run, started, finish, fail } = setUp({ queueSize: 0, whenFull: 'reject' });
  const succeeded = collect(pool, 'succeeded');
  const first = [run('a', JOIN), run('b', JOIN)];
  await finish('a');
  const second = [run('c', JOIN), run('d', JOIN)];
  await fail('c');
  expect([...first, ...second].map(({ value, error }) => value ?? error)).toEqual([
    'a',
    'a',
    boom,
    boom,
  ]);
  expect([started, succeeded.length]).toEqual([['a', 'c'], 1]);
  expect(pool.stats()).toMatchObject({ submitted: 2, rejected: 0 });
});

test("the first caller's abort detaches only it", async () => {
  const { run, contexts, finish } = setUp();
  const [first, second] = callers(run, 2);
  first.controller.abort(boom);
  await finish('caller 0', 'shared');
  expect([first.result.error, second.result.value]).toEqual([boom, 'shared']);
  expect([contexts['caller 0'].signal.aborted, abortListeners(second.controller.signal)]).toEqual([
    false,
    0,
  ]);
});

test('the task is cancelled when its last caller has left', () => {
  const { pool, run, contexts } = setUp();
  for (const { controller } of callers(run, 3)) controller.abort(boom);
  expect([contexts['caller 0'].signal.reason, pool.stats().cancelled]).toEqual([boom, 1]);
});

test("a task that was submitted without join is its submitter's to cancel", async () => {
  const { add, run } = setUp();
  const task = add('x');
  callers(run, 1)[0].controller.abort();
  const staying = run('b', JOIN);
  expect(task.status).toBe('running');
  task.cancel(boom);
  await flush();
  expect(staying.error).toBe(boom);
});

test("a joiner's handle follows the task, and cancelling it only detaches", async () => {
  const { add, run, finish, contexts } = setUp();
  run('ahead');
  const [first, second] = [add('a', JOIN), add('b', JOIN)];
  expect([second.id, second.status, second.position]).toEqual(['x', 'queued', 0]);
  await finish('ahead');
  contexts.a.progress(0.5);
  first.cancel();
  expect([first.status, second.status, second.progress]).toEqual(['cancelled', 'running', 0.5]);
  await finish('a');
  expect([await second.result, second.status]).toEqual(['a', 'succeeded']);
});

test('joining a blocked task waits for it to be accepted', async () => {
  const { pool, run, submit, finish } = setUp({ queueSize: 0, maxBlocked: 1 });
  run('ahead');
  const submits = [submit('a', JOIN), submit('b', JOIN)];
  const refused = run('c', { id: 'y', join: true });
  await flush();
  expect([submits[1].state, pool.trySubmit(noop, JOIN)]).toEqual(['pending', undefined]);
  expect(refused.error).toBeInstanceOf(QueueFullError);
  await finish('ahead');
  expect(submits.map(({ value }) => value.status)).toEqual(['running', 'running']);
});

test("cancelling a group leaves a task that it joined to that task's other callers", async () => {
  const { pool, run, task, finish } = setUp();
  const group = new TaskGroup({ pool });
  await group.spawn(task('a'), JOIN);
  const other = run('b', JOIN);
  group.cancel(boom);
  const waiting = track(group.wait());
  await finish('a');
  expect([waiting.error, other.value]).toEqual([boom, 'a']);
});

test('join needs an id', async () => {
  await expect(setUp().pool.run(noop, { join: true })).rejects.toThrow(
    'id must be a string when join is set',
  );
});

test.each([
  ['it is cancelled', (group) => group.cancel()],
  ['the task times out', () => advance(100)],
])('a group waits for the end of a task that it alone had joined, when %s', async (_, stop) => {
  const { pool, task, finish } = setUp({ runTimeout: 100 });
  const group = new TaskGroup({ pool });
  await group.spawn(task('a'), JOIN);
  const waiting = track(group.wait());
  await stop(group);
  await flush();
  expect(waiting.state).toBe('pending');
  await finish('a');
  expect(waiting.state).toBe('rejected');
});

test('a grace period that no caller waits for does not hold the process open', () => {
  const task = setUp().add('a', JOIN);
  const timers = vi.spyOn(globalThis, 'setTimeout');
  task.cancel();
  expect(timers.mock.results.map(({ value }) => value.hasRef())).toEqual([false]);
  timers.mockRestore();
});
