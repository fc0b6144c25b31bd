// The types that are read from the exports of the user's module.

/** What a pool is taken to have when it is given no type: any name, and any arguments. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- nothing is known of the results
export type UnknownExports = Record<string, (...args: any[]) => any>;

type Returned<F> = F extends (...args: never[]) => infer R ? Awaited<R> : never;
type Generating = Generator<unknown, unknown, never> | AsyncGenerator<unknown, unknown, never>;

/** A module that is one function, as `module.exports = fn` makes it, has a default export. */
export type Tasks<Exports> = Exports extends (...args: never[]) => unknown
  ? Exports & { default: Exports }
  : Exports;

type NamesWhere<T, Wanted, Unwanted> = {
  [N in keyof T]-?: T[N] extends (...args: never[]) => unknown
    ? unknown extends Returned<T[N]>
      ? N
      : [Returned<T[N]>] extends [never]
        ? N
        : Returned<T[N]> extends Unwanted
          ? never
          : Returned<T[N]> extends Wanted
            ? N
            : never
    : never;
}[keyof T] &
  string;

/** The exported functions, less the generators. */
export type TaskName<Exports> = NamesWhere<Tasks<Exports>, unknown, Generating>;

/** The exported functions that give something to iterate. */
export type StreamName<Exports> = NamesWhere<
  Tasks<Exports>,
  Iterable<unknown> | AsyncIterable<unknown>,
  string
>;

type Export<Exports, N> = Tasks<Exports>[N & keyof Tasks<Exports>];

export type ArgsOf<Exports, N> =
  Export<Exports, N> extends (...args: infer A) => unknown ? Readonly<A> : never;

export type ResultOf<Exports, N> = Returned<Export<Exports, N>>;

export type ItemOf<Exports, N> =
  ResultOf<Exports, N> extends AsyncIterable<infer T> | Iterable<infer T> ? Awaited<T> : never;

/** The arguments, which a function that needs none can do without, and then `Rest`. */
export type ArgsThen<A, Rest extends unknown[]> = [] extends A
  ? [args?: A, ...Partial<Rest>]
  : [args: A, ...Partial<Rest>];
