import { ThreadPool, transfer } from '@weir/threads';
import { expectTypeOf } from 'vitest';

type Work = {
  add(a: number, b: number): number;
  load(path: string, limit?: number): Promise<Uint8Array>;
  now(): Date;
  list(): string[];
  crash(): never;
  lines(path: string): AsyncGenerator<string>;
  digits(): Generator<number>;
  default(job: { id: string }): boolean;
  version: string;
};

const pool = new ThreadPool<Work>('work.js');

expectTypeOf(pool.run('add', [1, 2])).toEqualTypeOf<Promise<number>>();
expectTypeOf(pool.run('load', ['a'], { priority: 1 })).toEqualTypeOf<Promise<Uint8Array>>();
expectTypeOf(pool.run('now')).toEqualTypeOf<Promise<Date>>();
expectTypeOf(pool.run('list', [])).toEqualTypeOf<Promise<string[]>>();
expectTypeOf(pool.run('crash')).toEqualTypeOf<Promise<never>>();
expectTypeOf(pool.run('default', [{ id: 'a' }])).toEqualTypeOf<Promise<boolean>>();
expectTypeOf(pool.stream('lines', ['a'])).toEqualTypeOf<AsyncIterableIterator<string>>();
expectTypeOf(pool.stream('digits')).toEqualTypeOf<AsyncIterableIterator<number>>();
expectTypeOf(pool.broadcast('add', [1, 2])).toEqualTypeOf<Promise<number[]>>();
expectTypeOf(transfer({ size: 1 }, [new ArrayBuffer(1)])).toEqualTypeOf<{ size: number }>();

// @ts-expect-error: no such export
void pool.run('subtract', [1, 2]);
// @ts-expect-error: not a function
void pool.run('version', []);
// @ts-expect-error: the wrong type of argument
void pool.run('add', [1, '2']);
// @ts-expect-error: too few arguments
void pool.run('add', [1]);
// @ts-expect-error: no arguments
void pool.run('add');
// @ts-expect-error: a generator is streamed
void pool.run('lines', ['a']);
// @ts-expect-error: not a generator
void pool.stream('add', [1, 2]);
// @ts-expect-error: a stream is not retried
void pool.stream('digits', [], { retry: 1 });

// With no type, anything goes.
void new ThreadPool('work.js').run('anything', [1, 'a']);
void new ThreadPool('work.js').stream('anything');

// `module.exports = fn` is the default export.
const single = new ThreadPool<(text: string) => number>('work.cjs');
expectTypeOf(single.run('default', ['a'])).toEqualTypeOf<Promise<number>>();
