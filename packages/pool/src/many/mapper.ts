import {
  callListener,
  captureContext,
  checkFunction,
  checkKeys,
  noop,
  optional,
  runInContext,
} from '@weir/core';
import { makeJob } from '../engine/job.js';
import { TASK_ALIASES, type TaskSettings, taskSettings } from '../engine/task-settings.js';
import { Cohort, COHORT_ALIASES, COHORT_KEYS, type CohortOwner, type Work } from './cohort.js';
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
  const known = [...COHORT_KEYS, 'retry', 'runTimeout', 'onProgress', ...extra];
  checkKeys(name, options, known, { ...COHORT_ALIASES, ...TASK_ALIASES });
}

/** The loop under every map: pulls an item when it can run, and closes the source if it stops early. */
export class Mapper<T> implements CohortOwner {
  readonly cohort: Cohort;
  /** Set if the source threw. */
  sourceFailure: { error: unknown } | undefined;
  readonly #items: Items<T>;
  readonly #async: boolean;
  readonly #fn: MapFn<T, unknown, unknown>;
  readonly #sink: Sink;
  readonly #settings: TaskSettings;
  readonly #onProgress: MapOptions['onProgress'];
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
    options: MapOptions<unknown>,
    sink: Sink,
  ) {
    const { retry, runTimeout } = options;
    this.#items = checkItems(items);
    this.#async = isAsync(items);
    this.#fn = checkFunction('fn', fn) as MapFn<T, unknown, unknown>;
    this.#sink = sink;
    this.#onProgress = optional(checkFunction, 'onProgress', options.onProgress);
    this.cohort = new Cohort(this, options);
    this.#settings = taskSettings({ retry, runTimeout }, this.cohort.engine.settings.tasks);
    this.#total = Array.isArray(items)
      ? items.length
      : items instanceof Set
        ? items.size
        : undefined;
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

  /** When this gives nothing the member ends, and `onChange` follows. */
  carryOn(index: number, value: unknown): Work | undefined {
    this.#looping = true;
    this.onResult(index, true, value);
    let next: Work | undefined;
    try {
      if (!this.#async && this.#wantsItem() && this.cohort.mayStart) {
        next = this.#toWork((this.#iterator as Iterator<T>).next());
      }
    } catch (error) {
      this.#onSourceError(error);
    }
    this.#looping = false;
    return next;
  }

  #wantsItem(): boolean {
    return this.#source === 'open' && this.#sink.wantsMore?.() !== false;
  }

  #mayPull(): boolean {
    const { cohort } = this;
    if (!cohort.hasRoom || !this.#wantsItem()) return false;
    // In a busy pool one item keeps the map's place in line, and the rest stay in their source.
    return cohort.unstarted === 0 || cohort.unstarted < cohort.engine.dispatcher.openings();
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
      this.#accept(result);
    } catch (error) {
      this.#onSourceError(error);
    }
    this.onChange();
  }

  #accept(result: IteratorResult<T>): void {
    const work = this.#toWork(result);
    if (work) this.cohort.launch(makeJob(work.fn, this.#settings), work.index);
  }

  #toWork(result: IteratorResult<T>): Work | undefined {
    if (result.done) {
      this.#source = 'ended';
      this.#total = this.#pulled;
      return undefined;
    }
    const { value } = result;
    if (this.cohort.stopped.aborted) return undefined;
    const index = this.#pulled++;
    const mapItem = this.#fn;
    return { index, fn: (context) => mapItem(value, withIndex(context, index)) };
  }

  #onSourceError(error: unknown): void {
    this.#source = 'ended';
    this.sourceFailure ??= { error };
    this.cohort.fail(this.#pulled, error);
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

function withIndex<C extends object>(context: C, index: number): C & { index: number } {
  (context as { index?: number }).index = index;
  return context as C & { index: number };
}
