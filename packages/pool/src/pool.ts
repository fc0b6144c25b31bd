import { CancelledError, checkInteger, invalid, noop, type WaitOptions } from '@weir/core';
import type {
  PoolEvents,
  PoolState,
  PoolStats,
  PoolTimings,
  WorkerStats,
} from './api/observation.js';
import type { CloseOptions, PoolOptions, TaskOptions, WorkerOptions } from './api/options.js';
import type { ConsumeOptions, Consumer, Source } from './api/source.js';
import type { Task, TaskContext, TaskFn } from './api/task.js';
import { IfFull } from './engine/admission.js';
import { Phase } from './engine/attempt.js';
import { type Handler, PullLoop } from './engine/consumer.js';
import { ENGINE, Engine } from './engine/engine.js';
import { State } from './engine/job.js';
import { checkMaxWorkers } from './engine/pool-settings.js';

/**
 * Runs async tasks on a bounded number of workers, which start on demand and retire when idle.
 * With `worker`, each owns a resource of type `R`.
 */
export class Pool<R = undefined> {
  readonly #engine: Engine;

  constructor(
    ...[options = {}]: [undefined] extends [R]
      ? [options?: PoolOptions<R>]
      : [options: PoolOptions<R> & { worker: WorkerOptions<R> }]
  ) {
    this.#engine = new Engine(options as PoolOptions<unknown>);
    Object.defineProperty(this, ENGINE, { value: this.#engine });
  }

  /**
   * Runs a task and gives its result. `fn` may start before this returns.
   *
   * Cancelling rejects at once. An attempt that is executing keeps its worker until it ends.
   */
  run<T>(fn: TaskFn<T, R>, options?: TaskOptions): Promise<T> {
    return this.#engine.run(fn, options, IfFull.Policy);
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
    const loop = new PullLoop(this.#engine, source, handler as Handler<J, unknown>, options);
    loop.start();
    return {
      done: loop.done,
      close: (closeOptions) => loop.close(closeOptions),
      [Symbol.asyncDispose]: () => loop.close(),
    };
  }

  /** Resolves when nothing is queued, blocked, running, stopping or retrying. */
  idle(options?: WaitOptions): Promise<void> {
    return this.#engine.lifecycle.idle(options);
  }

  /** Starts no more attempts until `resume`. Tasks are still accepted. */
  pause(): void {
    this.#engine.lifecycle.setPaused(true);
  }

  resume(): void {
    this.#engine.lifecycle.setPaused(false);
  }

  /** Cancels every task that is not running, blocked ones too, and returns how many. */
  clear(): number {
    const { admission, label, outcome, queue } = this.#engine;
    const error = new CancelledError(`${label} was cleared`);
    return outcome.settleAll([...queue.jobs(), ...admission.blockedJobs()], State.Cancelled, error);
  }

  /**
   * Retires the worker that owns this resource: at once if it is idle, or else when its attempt
   * ends. Ignores an unknown resource.
   */
  invalidate(resource: R): void {
    const { dispatcher, settings, workers } = this.#engine;
    if (settings.worker === undefined) return;
    dispatcher.hold();
    workers.invalidate(resource);
    dispatcher.release();
  }

  /** Accepts no more tasks, and resolves with `closed`. A second call can only be stricter. */
  close(options?: CloseOptions): Promise<void> {
    return this.#engine.lifecycle.close(options);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Resolves after the last worker is destroyed. */
  get closed(): Promise<void> {
    return this.#engine.lifecycle.closed;
  }

  get name(): string | undefined {
    return this.#engine.settings.name;
  }

  get state(): PoolState {
    return this.#engine.lifecycle.state;
  }

  /** How many attempts may run at once. */
  get limit(): number {
    return this.#engine.limit.value;
  }

  get minWorkers(): number {
    return this.#engine.minWorkers;
  }

  set minWorkers(value: number) {
    if (checkInteger('minWorkers', value, 0) > this.maxWorkers) {
      throw invalid('minWorkers', `at most maxWorkers (${this.maxWorkers})`, value, 'number');
    }
    this.#engine.minWorkers = value;
    this.#engine.applySizes();
  }

  /** Raising it starts tasks at once. Lowering it interrupts none. */
  get maxWorkers(): number {
    return this.#engine.maxWorkers;
  }

  set maxWorkers(value: number) {
    this.#engine.maxWorkers = checkMaxWorkers('maxWorkers', value, this.minWorkers);
    this.#engine.applySizes();
  }

  /** Returns the function that unsubscribes. */
  on<N extends keyof PoolEvents>(name: N, listener: (event: PoolEvents[N]) => void): () => void {
    return this.#engine.events.on(name, listener);
  }

  /** The unfinished task with this id. */
  get(id: string): Task | undefined {
    const job = this.#engine.ids.get(id);
    return job && this.#engine.handle(job);
  }

  /** Unfinished tasks: those in line, next first; then those waiting for a time; then the running. */
  tasks(): Task[] {
    const { attempts, queue } = this.#engine;
    return [...queue.jobs(), ...attempts.jobs()].map((job) => this.#engine.handle(job));
  }

  /** The counts now, in O(1). */
  stats(): PoolStats {
    const { counts, workers } = this.#engine;
    const { stopping, queued, blocked, retrying, retries } = counts;
    const running = counts.of(State.Running);
    const succeeded = counts.of(State.Succeeded);
    const failed = counts.of(State.Failed);
    const cancelled = counts.of(State.Cancelled);
    return {
      workers: workers.live.size,
      idleWorkers: workers.idle,
      limit: this.limit,
      running,
      stopping,
      queued,
      blocked,
      retrying,
      submitted: succeeded + failed + cancelled + running + queued + retrying,
      succeeded,
      failed,
      cancelled,
      rejected: counts.of(State.Rejected),
      retries,
    };
  }

  workerStats(): WorkerStats[] {
    return [...this.#engine.workers.live].map(({ id, attempt, succeeded, failed }) => ({
      id,
      state: !attempt ? 'idle' : attempt.phase === Phase.Running ? 'running' : 'stopping',
      task: attempt && this.#engine.handle(attempt.job),
      succeeded,
      failed,
    }));
  }

  /** Percentiles of every attempt so far. Needs the option `timings: true`. */
  timings(): PoolTimings {
    const { timings } = this.#engine;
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
    const engine = this.#engine;
    const job = engine.newJob(fn, options);
    job.observer = {
      onAccept: () => onAccept(engine.handle(job) as Task<T>),
      onSettle: ({ state }, error) => {
        if (state === State.Rejected) onReject(error);
        else if (state === State.Failed) engine.handle(job).reportIfUnread(error);
      },
    };
    engine.admission.offer(job, ifFull);
  }
}
