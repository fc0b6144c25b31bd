import { CancelledError, captureContext, checkKeys, now, runInContext, WaitList } from '@weir/core';
import type { TaskFn, TaskOptions } from '../api/task.js';
import type { Job } from '../task/job.js';
import { Cohort, COHORT_ALIASES, COHORT_KEYS } from './cohort.js';
import type { TaskGroupOptions } from './options.js';
import { settledResult } from './settled.js';

/** Tasks that are spawned one by one, and succeed or fail together. Always `wait` for it. */
export class TaskGroup<T = unknown, R = unknown> {
  readonly #cohort: Cohort;
  readonly #results: (PromiseSettledResult<T> | undefined)[] = [];
  /** Resolves the `spawn` of each task that has yet to start. */
  readonly #starts = new Map<number, () => void>();
  readonly #line: WaitList;
  /** Under `keepOrder`: each key's lowest priority since the line was last empty. */
  readonly #lowest = new Map<unknown, number>();
  readonly #waiters = new WaitList('the group');
  #looping = false;

  constructor(options: TaskGroupOptions<R> = {}) {
    checkKeys('TaskGroup', options, COHORT_KEYS, COHORT_ALIASES);
    this.#line = new WaitList('a place in the group', () => this.#advance());
    this.#cohort = new Cohort(
      {
        onStart: (index) => this.#markStarted(index),
        onResult: (index, succeeded, value) => {
          this.#results[index] = settledResult(succeeded, value);
        },
        onChange: () => this.#advance(),
      },
      options,
    );
    this.#cohort.watch();
  }

  /** Aborts when the group is cancelled, or stops at a failure. */
  get signal(): AbortSignal {
    return this.#cohort.stopped.signal;
  }

  /**
   * Adds a task. Resolves when it starts or is skipped, so awaiting it gives backpressure. Never
   * rejects: a bad argument is that task's failure.
   */
  spawn(fn: TaskFn<T, R>, options?: TaskOptions): Promise<void> {
    const cohort = this.#cohort;
    const index = this.#results.push(undefined) - 1;
    const started = new Promise<void>((resolve) => this.#starts.set(index, resolve));
    const skip = (error: unknown): void => {
      this.#results[index] = settledResult(false, error);
      this.#markStarted(index);
      cohort.fail(index, error);
    };
    cohort.watch();
    try {
      const job = cohort.port.newJob(fn, options);
      if (cohort.stopped.aborted) skip(cohort.stopped.reason);
      else if (cohort.hasRoom && this.#line.size === 0) cohort.launch(job, index);
      else this.#launchInTurn(job, index, skip);
    } catch (error) {
      skip(error);
    }
    return started;
  }

  /** The results in spawn order, once nothing is running. Tasks spawned meanwhile are included. */
  async wait(): Promise<T[]> {
    const results = await this.waitSettled();
    const { failure } = this.#cohort;
    if (failure) throw failure.error;
    return results.map((result) => (result as PromiseFulfilledResult<T>).value);
  }

  /** Like `wait`, but never rejects. A task that was skipped has the group's reason. */
  async waitSettled(): Promise<PromiseSettledResult<T>[]> {
    this.#cohort.watch();
    while (!this.#idle()) await this.#waiters.wait(undefined);
    this.#cohort.unwatch();
    return [...this.#results] as PromiseSettledResult<T>[];
  }

  /** Aborts the running tasks and skips the rest. `wait` rejects with the reason. */
  cancel(reason: unknown = new CancelledError('The group was cancelled')): void {
    this.#cohort.abort(reason);
  }

  #idle(): boolean {
    return this.#cohort.size === 0 && this.#line.size === 0;
  }

  #launchInTurn(job: Job, index: number, skip: (error: unknown) => void): void {
    const { signal, queueTimeout, submitTimeout, delay } = job.settings;
    const context = captureContext();
    const spawnedAt = now();
    const launch = (): void => {
      // These count from the spawn, so the pool gets what is left of them.
      const waited = Math.floor(now() - spawnedAt);
      const left = (duration: number): number => Math.max(0, duration - waited);
      job.settings = {
        ...job.settings,
        delay: left(delay),
        queueTimeout: Math.min(queueTimeout, left(delay + queueTimeout)),
        submitTimeout: left(submitTimeout),
      };
      runInContext(context, () => this.#cohort.launch(job, index), undefined);
    };
    const timeout = Math.min(submitTimeout, delay + queueTimeout);
    this.#line.add(launch, skip, undefined, { signal, timeout }, this.#rankInLine(job));
  }

  /** The pool keeps the order in which tasks reach it, so here none may pass one of its key. */
  #rankInLine({ settings: { key, priority } }: Job): number {
    if (this.#line.size === 0) this.#lowest.clear();
    if (key === undefined || !this.#cohort.port.keepOrder) return priority;
    const rank = Math.min(priority, this.#lowest.get(key) ?? Infinity);
    this.#lowest.set(key, rank);
    return rank;
  }

  #markStarted(index: number): void {
    this.#starts.get(index)!();
    this.#starts.delete(index);
  }

  #advance(): void {
    if (this.#looping) return;
    const cohort = this.#cohort;
    this.#looping = true;
    for (let next = this.#line.peek(); next && cohort.hasRoom; next = this.#line.peek()) {
      this.#line.resolve(next, undefined);
    }
    if (cohort.stopped.aborted) this.#line.rejectAll(cohort.stopped.reason);
    this.#looping = false;
    if (this.#idle()) this.#waiters.resolveAll();
  }
}
