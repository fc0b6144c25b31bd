// A value crosses by shared memory or by message, and must arrive the same either way.
import { expect, test } from 'vitest';
import { fromCompact } from '../src/shared/compact/reader.js';
import { toCompact } from '../src/shared/compact/writer.js';
import { compactValues, otherValues } from './fixtures/values.js';
import { outcome, range, setUp } from './support.js';

const allValues = { ...compactValues, ...otherValues };

test.each(Object.keys(compactValues))('the compact form of %s is its structured clone', (kind) => {
  const value = compactValues[kind]();
  expect(fromCompact(toCompact(value))).toStrictEqual(structuredClone(value));
});

test.each(Object.keys(otherValues))('%s has no compact form', (kind) => {
  expect(toCompact(otherValues[kind]())).toBe(undefined);
});

test.each([
  ['sent ahead', undefined],
  ['sent one by one', {}],
])('arguments and results are structured clones, with tasks %s', async (_, options) => {
  const { pool } = setUp();
  const kinds = Object.keys(allValues);
  const expected = kinds.map((kind) => structuredClone(allValues[kind]()));
  const made = await Promise.all(kinds.map((kind) => pool.run('make', [kind], options)));
  const echoed = await Promise.all(
    kinds.map((kind) => pool.run('echo', [allValues[kind]()], options)),
  );
  for (const values of [made, echoed]) {
    expect(values).toStrictEqual(expected);
    const [first, second] = values[kinds.indexOf('shared')];
    expect(first).toBe(second);
    expect(values[kinds.indexOf('partOfBuffer')].byteOffset).toBe(1);
    expect(values[kinds.indexOf('sharedMemory')].buffer).toBeInstanceOf(SharedArrayBuffer);
  }
});

test('a getter is read once, at the call, and toJSON never', async () => {
  const { pool } = setUp();
  let reads = 0;
  const value = {
    get n() {
      return ++reads;
    },
  };
  Object.defineProperty(value, 'toJSON', { value: () => expect.unreachable() });
  const results = range(0, 4).map(() => pool.run('echo', [value]));
  expect(reads).toBe(4);
  expect(await Promise.all(results)).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }, { n: 4 }]);
});

test('what only looks plain is refused, as a structured clone refuses it', async () => {
  const { pool } = setUp();
  const detached = new Uint8Array(1);
  structuredClone(detached, { transfer: [detached.buffer] });
  const args = (function () {
    // eslint-disable-next-line prefer-rest-params
    return arguments;
  })();
  for (const value of [new Proxy({}, {}), args, detached, [Symbol('s')]]) {
    expect(await outcome(pool.run('echo', [value]))).toMatchObject({ name: 'DataCloneError' });
  }
});

test("a small Buffer crosses as its own bytes, without the rest of Node's pool", async () => {
  const { pool } = setUp();
  const bytes = await pool.run('echo', [Buffer.from('abc')]);
  expect(bytes).toStrictEqual(Uint8Array.of(97, 98, 99));
  expect(bytes.buffer.byteLength).toBe(3);
});
