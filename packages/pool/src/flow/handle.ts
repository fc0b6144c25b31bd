import {
  CancelledError,
  checkFinite,
  checkWait,
  defer,
  type Deferred,
  nextTurn,
  noop,
  WaitList,
  type WaitOptions,
} from '@weir/core';
import type { Task, TaskStatus } from '../api/task.js';
import { State } from '../task/counts.js';
import type { Ids } from '../task/ids.js';
import { isInLine, isSettled, type Job } from '../task/job.js';
import type { PoolSettings } from '../task/pool-settings.js';
import type { Steps } from '../task/steps.js';
import type { Queue } from '../waiting/queue.js';
import type { Outcomes } from './outcomes.js';

interface HandleServices {
  readonly onError: PoolSettings['onError'];
  readonly ids: Ids;
  readonly steps: Steps;
  readonly queue: Queue;
  readonly outcomes: Outcomes;
}

const STATUS: Partial<Record<State, TaskStatus>> = {
  [State.Running]: 'running',
  [State.Backoff]: 'retrying',
  [State.Requeued]: 'retrying',
  [State.Succeeded]: 'succeeded',
  [State.Failed]: 'failed',
  [State.Cancelled]: 'cancelled',
};

/** The public face of a job, made only when someone asks for it. */
export class TaskHandle implements Task {
  readonly #pool: HandleServices;
  readonly #job: Job;
  #result: Deferred<unknown> | undefined;
  #waiters: WaitList<unknown> | undefined;
  #read = false;

  constructor(pool: HandleServices, job: Job) {
    this.#pool = pool;
    this.#job = job;
  }

  get id(): string {
    return this.#pool.ids.of(this.#work());
  }

  get key(): unknown {
    return this.#work().settings.key;
  }

  get data(): unknown {
    return this.#job.settings.data;
  }

  get status(): TaskStatus {
    return STATUS[(isSettled(this.#job) ? this.#job : this.#work()).state] ?? 'queued';
  }

  get progress(): unknown {
    return this.#work().extras?.progress;
  }

  get position(): number {
    return isInLine(this.#work()) ? this.#pool.queue.line.position(this.#work()) : -1;
  }

  get priority(): number {
    return this.#work().settings.priority;
  }

  set priority(priority: number) {
    const { queue, steps } = this.#pool;
    const job = this.#work();
    job.settings = { ...job.settings, priority: checkFinite('priority', priority) };
    // The job that now leads may cost less than the one that was waiting.
    steps.run(() => queue.reorder(job));
  }

  get result(): Promise<unknown> {
    this.#read = true;
    if (!this.#result) {
      this.#result = defer();
      this.#result.promise.catch(noop);
      if (isSettled(this.#job)) this.settle();
    }
    return this.#result.promise;
  }

  cancel(reason: unknown = new CancelledError('The task was cancelled')): boolean {
    return this.#pool.outcomes.settle(this.#job, State.Cancelled, reason);
  }

  async wait(options?: WaitOptions): Promise<unknown> {
    checkWait(options);
    if (isSettled(this.#job)) return this.result;
    return (this.#waiters ??= new WaitList('the task')).wait(undefined, options);
  }

  /** Hands the job's outcome to whoever is waiting for it. */
  settle(): void {
    const { value } = this.#job.extras!;
    if (this.#waiters?.peek()) this.#read = true;
    if (this.#job.state === State.Succeeded) {
      this.#result?.resolve(value);
      this.#waiters?.resolveAll(value);
    } else {
      this.#result?.reject(value);
      this.#waiters?.rejectAll(value);
    }
  }

  /** Gives the submitter one turn of the event loop to read a failure, then reports it. */
  reportIfUnread(error: unknown): void {
    if (this.#read) return;
    nextTurn(() => {
      if (!this.#read) this.#pool.onError(error, this);
    });
  }

  /** The job that runs, which is another if this caller joined it. */
  #work(): Job {
    return this.#job.extras!.joined ?? this.#job;
  }
}
