import { invalid, isThenable } from '@weir/core';
import type { Cost, TaskContext, TaskFn, TaskOptions } from '../api/task.js';
import type { Events } from '../task/events.js';
import { type Attempt, extrasOf, Phase } from '../task/job.js';
import { checkCost } from '../task/settings.js';

type Context = TaskContext<unknown>;

/** What a task may ask of its pool. */
export interface ContextServices {
  readonly events: Events;
  /** `underWay`: whether the task that asks is still running. */
  run<T>(fn: TaskFn<T, unknown>, options: TaskOptions | undefined, underWay: boolean): Promise<T>;
  park<U>(attempt: Attempt, waiting: PromiseLike<U>): Promise<U>;
  hold(attempt: Attempt, until: PromiseLike<unknown>): void;
  charge(attempt: Attempt, cost: Cost): void;
}

/** What a task sees of its attempt. Its functions come from getters, so they can be destructured. */
export class AttemptContext implements Context {
  readonly #pool: ContextServices;
  readonly #attempt: Attempt;

  constructor(pool: ContextServices, attempt: Attempt) {
    this.#pool = pool;
    this.#attempt = attempt;
  }

  get signal(): AbortSignal {
    return this.#attempt.needAborter().signal;
  }

  get attempt(): number {
    return this.#attempt.number;
  }

  get resource(): unknown {
    return this.#attempt.worker.resource;
  }

  get workerId(): number {
    return this.#attempt.worker.id;
  }

  get progress(): Context['progress'] {
    return (value) => {
      const { job, phase } = this.#attempt;
      if (phase !== Phase.Running) return;
      extrasOf(job).progress = value;
      this.#pool.events.emitForJob('progress', job, { value });
    };
  }

  get run(): Context['run'] {
    // A context that outlives its attempt must not become a way round the queue's bound.
    return (fn, options) => this.#pool.run(fn, options, this.#attempt.phase === Phase.Running);
  }

  get park(): Context['park'] {
    return (waiting) => this.#pool.park(this.#attempt, waiting);
  }

  get hold(): Context['hold'] {
    return (until) => {
      if (!isThenable<unknown>(until)) throw invalid("hold's argument", 'a promise', until);
      this.#pool.hold(this.#attempt, until);
    };
  }

  get charge(): Context['charge'] {
    return (cost) => this.#pool.charge(this.#attempt, checkCost('cost', cost));
  }
}
