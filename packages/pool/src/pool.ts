import {
  CancelledError,
  checkFunction,
  checkInteger,
  invalid,
  noop,
  type WaitOptions,
} from '@weir/core';
import type {
  Interceptor,
  KeyStats,
  PoolEvents,
  PoolState,
  PoolStats,
  PoolTimings,
  WorkerStats,
} from './api/observation.js';
import type { CloseOptions, PoolOptions, WorkerOptions } from './api/options.js';
import type { ConsumeOptions, Consumer, Source } from './api/source.js';
import type { Task, TaskContext, TaskFn, TaskOptions } from './api/task.js';
import { assemble, type Parts } from './assemble.js';
import { type Handler, PullLoop } from './feeds/consumer.js';
import { PORT } from './task/port.js';
import { State } from './task/counts.js';
import { IfFull } from './task/job.js';
import { checkMaxWorkers, type PoolSettings, poolSettings } from './task/pool-settings.js';
import { BORROWER, type Borrower } from './waiting/lending-line.js';

/**
 * Runs async tasks on a bounded number of workers, which start on demand and retire when idle.
 * With `worker`, each owns a resource of type `R`.
 */
export class Pool<R = undefined> {
  readonly #settings: PoolSettings;
  readonly #parts: Parts;

  constructor(
    ...[options = {}]: [undefined] extends [R]
      ? [options?: PoolOptions<R>]
      : [options: PoolOptions<R> & { worker: WorkerOptions<R> }]
  ) {
    this.#settings = poolSettings(options as PoolOptions<unknown>);
    this.#parts = assemble(this.#settings, (options as { [BORROWER]?: Borrower })[BORROWER]);
    Object.defineProperty(this, PORT, { value: this.#parts.port });
    this.#parts.lifecycle.closeOn(this.#settings.signal);
    this.#parts.resize();
  }

  /**
   * Runs a task and gives its result. `fn` may start before this returns.
   *
   * Cancelling rejects at once. An attempt that is executing keeps its worker until it ends.
   */
  run<T>(fn: TaskFn<T, R>, options?: TaskOptions): Promise<T> {
    return this.#parts.intake.run(fn, options, IfFull.Policy);
  }

  /** Resolves once the task is accepted, so awaiting it in a loop gives backpressure. */
  submit<T>(fn: TaskFn<T, R>, options?: TaskOptions): Promise<Task<T>> {
    return new Promise((resolve, reject) =>
      this.#offer(fn, options, IfFull.Policy, resolve, reject),
    );
  }

  /** Gives `undefined` if the pool is full or closed, or the task's signal has aborted. */
  trySubmit<T>(fn: TaskFn<T, R>, options?: TaskOptions): Task<T> | undefined {
    let accepted: Task<T> | undefined;
    this.#offer(fn, options, IfFull.Decline, (task) => (accepted = task), noop);
    return accepted;
  }

  /**
   * Pulls jobs from a source, each only when a worker is free, the pool is not paused and the
   * breaker is not open.
   */
  consume<J>(
    source: Source<J>,
    handler: (job: J, context: TaskContext<R>) => unknown,
    options?: ConsumeOptions,
  ): Consumer {
    const loop = new PullLoop(this.#parts.port, source, handler as Handler<J, unknown>, options);
    loop.start();
    return {
      done: loop.done,
      close: (closeOptions) => loop.close(closeOptions),
      [Symbol.asyncDispose]: () => loop.close(),
    };
  }

  /** Resolves when nothing is queued, blocked, running, stopping or retrying. */
  idle(options?: WaitOptions): Promise<void> {
    return this.#parts.lifecycle.idle(options);
  }

  /** Starts no more attempts until `resume`. Tasks are still accepted. */
  pause(): void {
    this.#parts.lifecycle.setPaused(true);
  }

  resume(): void {
    this.#parts.lifecycle.setPaused(false);
  }

  /** Cancels every task that is not running, blocked ones too, and returns how many. */
  clear(): number {
    const { jobs, port } = this.#parts;
    const waiting = [...jobs.unbegun(), ...jobs.blocked()];
    port.cancel(waiting, new CancelledError(`${this.#settings.label} was cleared`));
    return waiting.length;
  }

  /**
   * Retires the worker that owns this resource: at once if it is idle, or else when its attempt
   * ends. Ignores an unknown resource.
   */
  invalidate(resource: R): void {
    this.#parts.port.step(() => this.#parts.gates.workers.invalidate(resource));
  }

  /** Accepts no more tasks, and resolves with `closed`. A second call can only be stricter. */
  close(options?: CloseOptions): Promise<void> {
    return this.#parts.lifecycle.close(options);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Resolves after the last worker is destroyed. */
  get closed(): Promise<void> {
    return this.#parts.lifecycle.closed;
  }

  get name(): string | undefined {
    return this.#settings.name;
  }

  get state(): PoolState {
    return this.#parts.port.status.state;
  }

  /** How many attempts may run at once. */
  get limit(): number {
    return this.#parts.gates.limit.value;
  }

  /** How many attempts may start each second, if the scaling policy is pacing them. */
  get pace(): number | undefined {
    return this.#parts.gates.scaling?.pace;
  }

  get minWorkers(): number {
    return this.#parts.sizes.min;
  }

  set minWorkers(value: number) {
    if (checkInteger('minWorkers', value, 0) > this.maxWorkers) {
      throw invalid('minWorkers', `at most maxWorkers (${this.maxWorkers})`, value, 'number');
    }
    this.#parts.sizes.min = value;
    this.#parts.resize();
  }

  /** Raising it starts tasks at once. Lowering it interrupts none. */
  get maxWorkers(): number {
    return this.#parts.sizes.max;
  }

  set maxWorkers(value: number) {
    this.#parts.sizes.max = checkMaxWorkers('maxWorkers', value, this.minWorkers);
    this.#parts.resize();
  }

  /** Returns the function that unsubscribes. */
  on<N extends keyof PoolEvents>(name: N, listener: (event: PoolEvents[N]) => void): () => void {
    return this.#parts.events.on(name, listener);
  }

  /** Wraps each attempt from now on, the first added outermost. Returns the function that removes it. */
  intercept(interceptor: Interceptor): () => void {
    const { attempts } = this.#parts;
    checkFunction('interceptor', interceptor);
    // A wrapper of its own, so that removing it leaves the same function's other uses.
    const added: Interceptor = (attempt, run) => interceptor(attempt, run);
    attempts.interceptors = [...attempts.interceptors, added];
    return () => {
      attempts.interceptors = attempts.interceptors.filter((other) => other !== added);
    };
  }

  /** The unfinished task with this id. */
  get(id: string): Task | undefined {
    const job = this.#parts.ids.get(id);
    return job && job.state !== State.Blocked ? this.#parts.handleOf(job) : undefined;
  }

  /** Unfinished tasks: those in line, next first; then those waiting for a time; then the running. */
  tasks(): Task[] {
    const { jobs, handleOf } = this.#parts;
    return [...jobs.queued(), ...jobs.running()].map(handleOf);
  }

  /** The keys that have tasks, or whose limits are still kept. */
  keys(): unknown[] {
    return [...this.#parts.keys.all.keys()];
  }

  /** The counts now, in O(1). */
  stats(): PoolStats {
    return this.#parts.reports.pool();
  }

  /** `undefined` for a key that is not among `keys()`. */
  keyStats(key: unknown): KeyStats | undefined {
    return this.#parts.reports.key(key);
  }

  workerStats(): WorkerStats[] {
    return this.#parts.reports.workers();
  }

  /** Percentiles of every attempt so far. Needs the option `timings: true`. */
  timings(): PoolTimings {
    const { timings } = this.#parts.attempts;
    if (!timings) throw new TypeError('timings() needs a pool made with timings: true');
    return { wait: timings.wait.summary(), run: timings.run.summary() };
  }

  #offer<T>(
    fn: TaskFn<T, R>,
    options: TaskOptions | undefined,
    ifFull: IfFull,
    onAccept: (task: Task<T>) => void,
    onReject: (error: unknown) => void,
  ): void {
    const { intake, handleOf } = this.#parts;
    const job = intake.newJob(fn, options);
    job.observer = {
      onAccept: () => onAccept(handleOf(job) as Task<T>),
      onSettle: ({ state }, error) => {
        if (state === State.Rejected) onReject(error);
        else if (state === State.Failed) handleOf(job).reportIfUnread(error);
      },
    };
    intake.offer(job, ifFull);
  }
}
