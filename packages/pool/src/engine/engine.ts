import { checkFunction, Deadlines, Emitter } from '@weir/core';
import type { PriorityQueueOptions } from '@weir/priority-queue';
import type { PoolEvents, TaskEvent } from '../api/observation.js';
import type { PoolOptions, TaskOptions } from '../api/options.js';
import type { TaskFn } from '../api/task.js';
import { Admission, type IfFull } from './admission.js';
import { Attempts } from './attempts.js';
import type { PullLoop } from './consumer.js';
import { Counts } from './counts.js';
import { Dispatcher } from './dispatcher.js';
import { Express } from './express.js';
import { Gates } from './gates.js';
import { Histogram } from './histogram.js';
import { Ids } from './ids.js';
import { extrasOf, type Job, makeJob } from './job.js';
import { Keys } from './keys.js';
import { Lifecycle } from './lifecycle.js';
import { Limit } from './limit.js';
import { type Line, PlainLine } from './line.js';
import { Outcome } from './outcome.js';
import { Parking } from './parking.js';
import { type PoolSettings, poolSettings } from './pool-settings.js';
import { Queue } from './queue.js';
import { TaskHandle } from './task-handle.js';
import { taskSettings } from './task-settings.js';
import { TurnClock } from './turn-clock.js';
import { Workers } from './workers.js';

/**
 * Where a `Pool` keeps its engine for `map` and `TaskGroup`. The symbol is registered so that the
 * ESM and CJS builds agree; change its number when what `many/` uses of the engine changes.
 */
export const ENGINE: unique symbol = Symbol.for('weir.pool.engine.1');

type TaskEventName = {
  [N in keyof PoolEvents]: PoolEvents[N] extends TaskEvent ? N : never;
}[keyof PoolEvents];

/**
 * Wires the stages together. A job goes through them in this order:
 * admission, queue, gates, workers, attempts, outcome.
 *
 * The classes that every task passes through use `private`, because Node 20 is slower with `#`.
 */
export class Engine {
  readonly settings: PoolSettings;
  /** How error messages name this pool. */
  readonly label: string;
  /** Whether a job needs nothing but a free place to start. */
  readonly simple: boolean;
  minWorkers: number;
  maxWorkers: number;

  readonly counts = new Counts();
  readonly deadlines = new Deadlines();
  readonly ids = new Ids();
  readonly consumers = new Set<PullLoop<unknown>>();
  /** Maps and groups that have work in the pool, and whose concurrency is its `maxWorkers`. */
  readonly sizeFollowers = new Set<{ onChange(): void }>();
  readonly events = new Emitter<PoolEvents>([
    'queued',
    'started',
    'succeeded',
    'failed',
    'cancelled',
    'retry',
    'progress',
    'abandoned',
    'scale',
    'state',
    'idle',
    'error',
  ]);
  readonly clock: TurnClock;
  readonly timings: { wait: Histogram; run: Histogram } | undefined;
  readonly keys: Keys | undefined;

  readonly admission: Admission;
  readonly queue: Queue;
  readonly gates: Gates | undefined;
  readonly workers: Workers;
  readonly attempts: Attempts;
  readonly outcome: Outcome;

  readonly dispatcher: Dispatcher;
  readonly express: Express;
  readonly parking: Parking;
  readonly limit: Limit;
  readonly lifecycle: Lifecycle;

  constructor(options: PoolOptions<unknown>) {
    const settings = (this.settings = poolSettings(options));
    const { name, maxPerKey, order, timings, breaker, rateLimit, worker } = settings;
    this.label = name === undefined ? 'The pool' : `The pool ${JSON.stringify(name)}`;
    this.minWorkers = settings.minWorkers;
    this.maxWorkers = settings.maxWorkers;
    this.clock = new TurnClock(settings.timeSlice, () => this.dispatcher.advance());
    this.timings = timings ? { wait: new Histogram(), run: new Histogram() } : undefined;
    this.keys = maxPerKey < Infinity || order === 'fair' ? new Keys(maxPerKey) : undefined;

    this.admission = new Admission(this);
    this.queue = new Queue(this);
    this.gates = breaker || rateLimit ? new Gates(this) : undefined;
    this.workers = new Workers(this);
    this.attempts = new Attempts(this);
    this.outcome = new Outcome(this);
    this.dispatcher = new Dispatcher(this);
    this.express = new Express(this);
    this.parking = new Parking(this);
    this.limit = new Limit(this);
    this.lifecycle = new Lifecycle(this);
    this.simple = !(this.gates || this.keys || timings || worker || settings.scaling);

    this.lifecycle.closeOn(settings.signal);
    this.applySizes();
  }

  /** Throws if the function or the options are bad. */
  newJob(fn: TaskFn<unknown, never>, options: TaskOptions | undefined): Job {
    checkFunction('The task', fn);
    return makeJob(fn as TaskFn<unknown, unknown>, taskSettings(options, this.settings.tasks));
  }

  run<T>(fn: TaskFn<T, never>, options: TaskOptions | undefined, ifFull: IfFull): Promise<T> {
    return new Promise((resolve) => {
      const job = this.newJob(fn, options);
      job.resolve = resolve as (value: unknown) => void;
      if (options !== undefined || !this.express.enqueue(job)) this.admission.offer(job, ifFull);
    });
  }

  newLine(order: PriorityQueueOptions, fair = false): Line {
    return this.keys?.line(order, fair) ?? new PlainLine(order);
  }

  handle(job: Job): TaskHandle {
    return (extrasOf(job).handle ??= new TaskHandle(this, job));
  }

  applySizes(): void {
    this.dispatcher.hold();
    this.limit.resize(this.minWorkers, this.maxWorkers);
    this.workers.resize(this.lifecycle.closing ? 0 : this.minWorkers, this.maxWorkers);
    for (const follower of [...this.sizeFollowers]) follower.onChange();
    this.dispatcher.release();
  }

  /** Makes the task's handle only if someone listens. */
  emitForJob<N extends TaskEventName>(
    name: N,
    job: Job,
    details: Omit<PoolEvents[N], 'task'>,
  ): void {
    if (this.events.has(name))
      this.events.emit(name, { task: this.handle(job), ...details } as never);
  }

  emitScale(): void {
    this.events.emit('scale', { workers: this.workers.live.size, limit: this.limit.value }, true);
  }
}
