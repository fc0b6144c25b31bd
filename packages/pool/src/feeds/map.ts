import { noop } from '@weir/core';
import type { Items } from './items.js';
import { checkMapKeys, Mapper, type Sink } from './mapper.js';
import type { MapFn, MapOptions } from './options.js';
import { settledResult } from './settled.js';

/**
 * Maps items concurrently, and gives the results in input order.
 *
 * A failure or an abort starts nothing more, aborts what is running, closes the source, waits for
 * the running items to end, and then rejects.
 */
export async function map<T, U, R = undefined>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: MapFn<T, U, R>,
  options: MapOptions<R, T> = {},
): Promise<U[]> {
  checkMapKeys('map', options);
  const results: U[] = [];
  const mapper = await runAll(items, fn, options, (index, _, value) =>
    store(results, index, value),
  );
  rethrow(mapper.cohort.failure);
  return results;
}

/** Like `map`, but an item's failure is a result. It rejects only if the whole is cut short. */
export async function mapSettled<T, U, R = undefined>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: MapFn<T, U, R>,
  options: MapOptions<R, T> = {},
): Promise<PromiseSettledResult<U>[]> {
  checkMapKeys('mapSettled', options);
  const { whenFailed = 'continue' } = options;
  const results: PromiseSettledResult<U>[] = [];
  const mapper = await runAll(items, fn, { ...options, whenFailed }, (index, succeeded, value) =>
    store(results, index, settledResult(succeeded, value)),
  );
  rethrow(mapper.cohort.stopped.aborted ? mapper.cohort.failure : mapper.sourceFailure);
  return results;
}

/** Like `map`, but keeps no results, so its memory does not grow with the input. */
export async function forEach<T, R = undefined>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: MapFn<T, unknown, R>,
  options: MapOptions<R, T> = {},
): Promise<void> {
  checkMapKeys('forEach', options);
  rethrow((await runAll(items, fn, options, noop)).cohort.failure);
}

function runAll<T, R>(
  items: Items<T>,
  fn: MapFn<T, unknown, R>,
  options: MapOptions<R, T>,
  onResult: Sink['onResult'],
): Promise<Mapper<T>> {
  return new Promise((resolve) => {
    const sink = { onResult, onDone: (): void => resolve(mapper) };
    const mapper: Mapper<T> = new Mapper(items, fn, options, sink);
    mapper.start();
  });
}

function store(results: unknown[], index: number, value: unknown): void {
  // Writing far past the end would turn the array into a dictionary.
  while (results.length < index) results.push(undefined);
  results[index] = value;
}

function rethrow(failure: { error: unknown } | undefined): void {
  if (failure) throw failure.error;
}
