import {
  callListener,
  captureContext,
  checkFunction,
  checkKeys,
  isThenable,
  noop,
  optional,
  runInContext,
} from '@weir/core';
import type { TaskContext } from '../api/task.js';
import { makeJob } from '../task/job.js';
import { TASK_ALIASES, type TaskSettings, taskSettings } from '../task/settings.js';
import { Cohort, COHORT_ALIASES, COHORT_KEYS, type CohortOwner } from './cohort.js';
import { checkItems, isAsync, type Items } from './items.js';
import type { MapFn, MapOptions } from './options.js';

/** Where a mapper's results go. */
export interface Sink {
  /** Backpressure. Call `mapper.onChange()` when the answer may have become yes. */
  wantsMore?(): boolean;
  onResult(index: number, succeeded: boolean, value: unknown): void;
  /** Called once, when nothing is running any more. */
  onDone(): void;
}

export function checkMapKeys(name: string, options: object, extra: string[] = []): void {
  const known = [...COHORT_KEYS, 'retry', 'runTimeout', 'onProgress', 'each', ...extra];
  checkKeys(name, options, known, { ...COHORT_ALIASES, ...TASK_ALIASES });
}

/** The loop under every map: pulls an item when it can run, and closes the source if it stops early. */
export class Mapper<T> implements CohortOwner {
  readonly cohort: Cohort;
  /** Set if the source threw. */
  sourceFailure: { error: unknown } | undefined = undefined;
  readonly #items: Items<T>;
  readonly #async: boolean;
  readonly #fn: MapFn<T, unknown, unknown>;
  readonly #sink: Sink;
  readonly #settings: TaskSettings;
  readonly #onProgress: MapOptions['onProgress'];
  readonly #each: MapOptions<unknown, T>['each'];
  readonly #context = captureContext();
  #iterator: Iterator<T> | AsyncIterator<T> | undefined;
  #source: 'open' | 'pulling' | 'closing' | 'ended' = 'open';
  #pulled = 0;
  #completed = 0;
  #failed = 0;
  #total: number | undefined;
  #looping = false;
  #done = false;

  constructor(
    items: Items<T>,
    fn: MapFn<T, unknown, never>,
    options: MapOptions<unknown, T>,
    sink: Sink,
  ) {
    const { retry, runTimeout } = options;
    this.#items = checkItems(items);
    this.#async = isAsync(items);
    this.#fn = checkFunction('fn', fn) as MapFn<T, unknown, unknown>;
    this.#sink = sink;
    this.#onProgress = optional(checkFunction, 'onProgress', options.onProgress);
    this.#each = optional(checkFunction, 'each', options.each);
    this.cohort = new Cohort(this, options);
    this.#settings = taskSettings({ retry, runTimeout }, this.cohort.port.defaults);
    this.#total = Array.isArray(items)
      ? items.length
      : items instanceof Set
        ? items.size
        : undefined;
  }

  /** Items that wait for their keys must not keep a free worker from those of other keys. */
  get fillsSpareWorkers(): boolean {
    return this.#each !== undefined;
  }

  start(): void {
    this.cohort.watch();
    this.onChange();
  }

  onResult(index: number, succeeded: boolean, value: unknown): void {
    // What is cancelled because of an earlier failure is not a result.
    if (!succeeded && this.cohort.stopped.aborted) return;
    this.#sink.onResult(index, succeeded, value);
    this.#completed++;
    if (!succeeded) this.#failed++;
    if (this.#onProgress === undefined) return;
    const progress = { completed: this.#completed, failed: this.#failed, total: this.#total };
    callListener(this.#onProgress, progress);
  }

  onChange(): void {
    if (this.#looping || this.#done) return;
    const { cohort } = this;
    this.#looping = true;
    if (this.#mayPull()) runInContext(this.#context, this.#fill, undefined);
    if (cohort.stopped.aborted) this.#closeSource();
    this.#looping = false;

    if (this.#source !== 'ended' || cohort.size > 0) return;
    this.#done = true;
    cohort.unwatch();
    this.#sink.onDone();
  }

  #mayPull(): boolean {
    const { hasRoom, unstarted, port } = this.cohort;
    if (!hasRoom || this.#source !== 'open' || this.#sink.wantsMore?.() === false) return false;
    // In a busy pool one item keeps the map's place in line, and the rest stay in their source.
    if (unstarted === 0 || unstarted < port.load.openings) return true;
    return this.fillsSpareWorkers && port.load.spare > 0;
  }

  readonly #fill = (): void => {
    do {
      try {
        const next = (this.#iterator ??= this.#open()).next();
        if (this.#async) void this.#await(next as Promise<IteratorResult<T>>);
        else this.#accept(next as IteratorResult<T>);
      } catch (error) {
        this.#onSourceError(error);
      }
    } while (this.#mayPull());
  };

  #open(): Iterator<T> | AsyncIterator<T> {
    const items = this.#items;
    return isAsync(items) ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  }

  async #await(next: Promise<IteratorResult<T>>): Promise<void> {
    this.#source = 'pulling';
    try {
      const result = await next;
      if (this.#source !== 'pulling') return;
      this.#source = 'open';
      // `each` may read the stream, which must not pull again while this item is uncounted.
      this.#looping = true;
      this.#accept(result);
    } catch (error) {
      this.#onSourceError(error);
    }
    this.#looping = false;
    this.onChange();
  }

  #accept(result: IteratorResult<T>): void {
    if (result.done) {
      this.#source = 'ended';
      this.#total = this.#pulled;
      return;
    }
    const { value } = result;
    if (this.cohort.stopped.aborted) return;
    const index = this.#pulled++;
    let settings: TaskSettings;
    try {
      settings = this.#settingsFor(value, index);
    } catch (error) {
      this.onResult(index, false, error);
      return this.cohort.fail(index, error);
    }
    if (!this.cohort.mayStart) return;
    const job = makeJob((mapItem<T>).bind(undefined, this.#fn, value, index), settings);
    this.cohort.launch(job, index);
  }

  #settingsFor(item: T, index: number): TaskSettings {
    const each = this.#each;
    if (each === undefined) return this.#settings;
    const options = each(item, index);
    if (isThenable(options)) throw new TypeError('each must not return a promise');
    checkKeys('each', options, ['key', 'cost', 'priority'], TASK_ALIASES);
    return taskSettings(options, this.#settings);
  }

  #onSourceError(error: unknown): void {
    this.#source = 'ended';
    this.sourceFailure ??= { error };
    this.cohort.fail(this.#pulled, error, true);
  }

  #closeSource(): void {
    if (this.#source !== 'open' && this.#source !== 'pulling') return;
    // A generator that is stalled in `next` would only queue `return` behind it.
    const waits = this.#async && this.#source === 'open' && this.#iterator !== undefined;
    this.#source = waits ? 'closing' : 'ended';
    // An error in closing comes after the failure that is being reported.
    void new Promise((resolve) => resolve(this.#iterator?.return?.())).catch(noop).then(() => {
      this.#source = 'ended';
      this.onChange();
    });
  }
}

function mapItem<T>(
  fn: MapFn<T, unknown, unknown>,
  item: T,
  index: number,
  context: TaskContext<unknown>,
): unknown {
  const indexed = context as TaskContext<unknown> & { index: number };
  indexed.index = index;
  return fn(item, indexed);
}
