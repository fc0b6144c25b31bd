import { checkWait, nodesOf, TimeoutError, WaitList } from '@weir/core';
import { expect, test, vi } from 'vitest';
import { abortListeners, advance, flush, track, useFakeTime } from '../../../test/support/index.js';

useFakeTime();

test('the line is ordered by priority, then arrival', () => {
  const list = new WaitList('a turn');
  [0, 2, -1, 2, 0].forEach((priority, index) => list.wait(index, undefined, priority));
  expect(nodesOf(list.waiters).map(({ data }) => data)).toEqual([1, 3, 0, 4, 2]);
  expect([list.peek().data, list.peek().key, list.size]).toEqual([1, -2, 5]);
});

test('a waiter settles once', () => {
  const list = new WaitList('a turn');
  const [resolve, reject] = [vi.fn(), vi.fn()];
  const waiter = list.add(resolve, reject);
  list.resolve(waiter, 'first');
  list.resolve(waiter, 'second');
  list.reject(waiter, 'third');
  expect([resolve.mock.calls, reject.mock.calls, list.remove(waiter)]).toEqual([
    [['first']],
    [],
    false,
  ]);
});

test.each([
  ['a resolve', (list) => list.resolveAll('value'), 'fulfilled', 0],
  ['a reject', (list) => list.rejectAll('error'), 'rejected', 0],
  ['a remove', (list) => list.remove(list.peek()), 'pending', 0],
  ['an abort', (_, controller) => controller.abort(), 'rejected', 1],
  ['a timeout', () => advance(10), 'rejected', 1],
])(
  '%s leaves no listener or timer, and only giving up calls onLeave',
  async (_, end, state, leaves) => {
    const onLeave = vi.fn();
    const list = new WaitList('a turn', onLeave);
    const controller = new AbortController();
    const wait = track(list.wait('data', { signal: controller.signal, timeout: 10 }));
    await end(list, controller);
    await flush();
    expect([list.size, abortListeners(controller.signal), vi.getTimerCount()]).toEqual([0, 0, 0]);
    expect([wait.state, onLeave.mock.calls.length]).toEqual([state, leaves]);
  },
);

test('a timeout names what was awaited, and its owner can say more', async () => {
  const plain = track(new WaitList('a turn').wait(undefined, { timeout: 5 }));
  const explain = (message) => new TimeoutError(`${message} (2 ahead)`);
  const custom = track(new WaitList('a turn', undefined, explain).wait('job', { timeout: 5 }));
  await advance(5);
  expect(plain.error).toBeInstanceOf(TimeoutError);
  expect(plain.error.message).toBe('Timed out after 5 ms waiting for a turn');
  expect(custom.error.message).toBe('Timed out after 5 ms waiting for a turn (2 ahead)');
});

test('a timeout of 0 or an aborted signal never joins the line', async () => {
  const list = new WaitList('a turn');
  const waits = [{ timeout: 0 }, { signal: AbortSignal.abort('stop') }].map((options) =>
    track(list.wait(undefined, options)),
  );
  expect(list.size).toBe(0);
  await flush();
  expect(waits.map(({ error }) => error)).toEqual([expect.any(TimeoutError), 'stop']);
});

test('in the midst of an abort, the head is never a waiter on that signal', async () => {
  const heads = [];
  const list = new WaitList('a turn', () => heads.push(list.peek().data));
  const controller = new AbortController();
  const waits = [1, 2, 3].map((n) =>
    track(list.wait(n, { signal: controller.signal, timeout: 9 })),
  );
  list.wait('other');
  controller.abort('stop');
  await flush();
  expect(heads).toEqual(['other', 'other', 'other']);
  expect(waits.map(({ error }) => error)).toEqual(['stop', 'stop', 'stop']);
  expect([abortListeners(controller.signal), vi.getTimerCount()]).toEqual([0, 0]);
});

test.each([
  [null, 'options must be an object'],
  [{ timeout: NaN }, 'timeout must be'],
  [{ timeout: null }, 'timeout must be'],
  [{ signal: new AbortController() }, 'signal must be an AbortSignal'],
  [{ signal: AbortSignal.abort(new Error('the reason')) }, 'the reason'],
])('checkWait(%j) throws "%s"', (options, message) => {
  expect(() => checkWait(options)).toThrow(message);
});
