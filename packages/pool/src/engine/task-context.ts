import type { TaskContext } from '../api/task.js';
import { IfFull } from './admission.js';
import { Attempt, Phase } from './attempt.js';
import type { Engine } from './engine.js';
import { extrasOf, type Job } from './job.js';

type Context = TaskContext<unknown>;

/** What a task sees of its attempt. Its functions come from getters, so they can be destructured. */
export class AttemptContext implements Context {
  readonly #engine: Engine;
  readonly #job: Job;
  #record: Attempt;

  constructor(engine: Engine, attempt: Attempt) {
    this.#engine = engine;
    this.#job = attempt.job;
    this.#record = attempt;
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
      this.#engine.emitForJob('progress', job, { value });
    };
  }

  get run(): Context['run'] {
    // A context that outlives its attempt must not become a way round the queue's bound.
    return (fn, options) =>
      this.#engine.run(
        fn,
        options,
        this.#attempt.phase === Phase.Running ? IfFull.Enter : IfFull.Policy,
      );
  }

  get park(): Context['park'] {
    return (waiting) => this.#engine.parking.park(this.#attempt, waiting);
  }

  /** A context can outlive its attempt, whose record may by then serve another job. */
  get #attempt(): Attempt {
    if (this.#record.job !== this.#job) {
      this.#record = new Attempt(this.#job, 1, this.#record.worker, undefined);
      this.#record.phase = Phase.Ended;
    }
    return this.#record;
  }
}
