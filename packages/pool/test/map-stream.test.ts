import { mapStream } from '@weir/pool';
import { expect, test } from 'vitest';
import {
  abortListeners,
  boom,
  countingSource,
  flush,
  heldWork,
  range,
  track,
  useFakeTime,
} from './helpers.js';

useFakeTime();

/** Reads a stream to its end, in the background. */
function read(stream) {
  const values = [];
  const loop = async () => {
    for await (const value of stream) values.push(value);
  };
  return Object.assign(track(loop()), { values });
}

const iterate = (...args) => mapStream(...args)[Symbol.asyncIterator]();
const same = (item) => item;

test.each([
  [undefined, [0, 1, 2]],
  [false, [2, 0, 1]],
])('ordered: %s yields %j', async (ordered, expected) => {
  const { work, finish } = heldWork();
  const reader = read(mapStream(range(3), work, { ordered }));
  for (const item of [2, 0, 1]) await finish(item);
  expect(reader).toMatchObject({ state: 'fulfilled', values: expected });
});

test('undefined is a result, and reads may overlap', async () => {
  const stream = iterate([undefined, 1], same);
  expect(await Promise.all(range(4).map(() => stream.next()))).toEqual([
    { done: false, value: undefined },
    { done: false, value: 1 },
    { done: true, value: undefined },
    { done: true, value: undefined },
  ]);
});

test.each([
  [undefined, 2],
  [0, 1],
  [5, 6],
])('with buffer %s, one read pulls %d items, and the next one more', async (buffer, pulled) => {
  const source = countingSource(Infinity, 'async');
  const stream = iterate(source.items, same, { concurrency: 1, buffer });
  await flush();
  expect(source.pulled).toBe(0);
  for (const extra of [0, 1]) {
    await stream.next();
    await flush();
    expect(source.pulled).toBe(pulled + extra);
  }
});

test('a slow first item holds back the source once the buffer is full', async () => {
  const { work, finish } = heldWork();
  const source = countingSource(100);
  const fn = (item) => (item === 0 ? work(item) : item);
  const reader = read(mapStream(source.items, fn, { concurrency: 2, buffer: 3 }));
  await flush();
  expect(source.pulled).toBe(4);
  await finish(0);
  expect(reader.values).toEqual(range(100));
});

test('a break aborts what is running, closes the source, and waits', async () => {
  const { work, contexts, finish, fail } = heldWork();
  const { signal } = new AbortController();
  const source = countingSource(2, 'async');
  const stream = iterate(source.items, work, { concurrency: 2, signal });
  const reads = [track(stream.next()), track(stream.next())];
  await flush();
  const leaving = track(stream.return());
  await finish(0);
  expect([leaving.state, source.closed, contexts[1].signal.aborted]).toEqual([
    'pending',
    true,
    true,
  ]);
  await fail(1);
  expect([leaving, ...reads].map((view) => view.value.done)).toEqual([true, true, true]);
  expect(abortListeners(signal)).toBe(0);
});

test('leaving before the first read starts nothing', async () => {
  const source = countingSource(5);
  const stream = iterate(source.items, same);
  await stream.return();
  expect([(await stream.next()).done, source.pulled]).toEqual([true, 0]);
});

test('a failure is thrown after the results that were ready in order', async () => {
  const { work, finish, fail } = heldWork();
  const reader = read(mapStream(range(4), work));
  await finish(0);
  await finish(3);
  await fail(2);
  expect(reader.state).toBe('pending');
  await finish(1);
  expect(reader).toMatchObject({ values: [0], error: boom });
});

test('a failure that the reader has not reached is thrown by its break', async () => {
  const { work, finish, fail } = heldWork();
  const stream = iterate(range(2), work);
  void stream.next();
  await finish(0);
  await fail(1);
  await expect(stream.return()).rejects.toBe(boom);
});

test.each([true, false])(
  'continue (ordered: %s) yields the rest, then the failures',
  async (ordered) => {
    const fn = (item) => (item % 2 ? item : Promise.reject(item));
    const reader = read(
      mapStream(range(6), fn, { ordered, whenFailed: 'continue', concurrency: 1 }),
    );
    await flush();
    expect(reader).toMatchObject({ values: [1, 3, 5], error: { errors: [0, 2, 4] } });
  },
);

test.each([3, Infinity])(
  'after an abort the next read rejects, with results buffered (%d items)',
  async (length) => {
    const controller = new AbortController();
    const stream = iterate(countingSource(length).items, same, { signal: controller.signal });
    await stream.next();
    await flush();
    controller.abort(boom);
    await expect(stream.next()).rejects.toBe(boom);
    expect((await stream.next()).done).toBe(true);
  },
);

test('a break after an abort does not throw its reason', async () => {
  const controller = new AbortController();
  const stream = iterate(range(100), same, { signal: controller.signal });
  await stream.next();
  controller.abort(boom);
  expect((await stream.return()).done).toBe(true);
});

test('a read from inside each pulls no item beyond the concurrency', async () => {
  const source = countingSource(9, 'async');
  const each = () => (void reader.next(), {});
  const stream = mapStream(source.items, heldWork().work, { concurrency: 1, each });
  const reader = stream[Symbol.asyncIterator]();
  void reader.next();
  await flush();
  expect(source.pulled).toBe(1);
});
