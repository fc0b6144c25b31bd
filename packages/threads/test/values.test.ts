import { expect, test } from 'vitest';
import { values as allValues } from './fixtures/values.js';
import { outcome, range, setUp } from './support.js';

test('arguments and results are structured clones', async () => {
  const { pool } = setUp();
  const kinds = Object.keys(allValues);
  const expected = kinds.map((kind) => structuredClone(allValues[kind]()));
  const made = await Promise.all(kinds.map((kind) => pool.run('make', [kind])));
  const echoed = await Promise.all(kinds.map((kind) => pool.run('echo', [allValues[kind]()])));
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
  expect(bytes).toStrictEqual(Buffer.from('abc'));
  expect(bytes.buffer.byteLength).toBe(3);
});

test('a Buffer stays a Buffer wherever it is, and a plain view stays plain', async () => {
  const { pool } = setUp({ minWorkers: 1 });
  const bytes = Buffer.from('hi');
  const value = {
    bytes,
    nested: [new Map([[Buffer.alloc(1), new Set([Buffer.alloc(9000, 1)])]])],
    plain: Uint8Array.of(1),
  };
  value.self = value;
  const [text, ...copies] = await Promise.all([
    pool.run('hex', [value]),
    pool.run('echo', [value]),
    pool.broadcast('echo', [value]).then(([copy]) => copy),
    pool
      .stream('echoEach', [value])
      .next()
      .then((item) => item.value),
  ]);
  expect(text).toBe('6869');
  for (const copy of copies) expect(copy).toStrictEqual(value);
  expect(await Promise.all(range(0, 4).map(() => pool.run('hex', [{ bytes }])))).toEqual(
    Array(4).fill('6869'),
  );
});
