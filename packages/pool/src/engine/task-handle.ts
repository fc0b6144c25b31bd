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
import type { Engine } from './engine.js';
import { isSettled, type Job, State } from './job.js';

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
  readonly #engine: Engine;
  readonly #job: Job;
  #result: Deferred<unknown> | undefined;
  #waiters: WaitList<unknown> | undefined;
  #read = false;

  constructor(engine: Engine, job: Job) {
    this.#engine = engine;
    this.#job = job;
  }

  get id(): string {
    return this.#engine.ids.of(this.#job);
  }

  get key(): unknown {
    return this.#job.settings.key;
  }

  get data(): unknown {
    return this.#job.settings.data;
  }

  get status(): TaskStatus {
    return STATUS[this.#job.state] ?? 'queued';
  }

  get progress(): unknown {
    return this.#job.extras!.progress;
  }

  get position(): number {
    return this.#inLine ? this.#engine.queue.line.position(this.#job) : -1;
  }

  get priority(): number {
    return this.#job.settings.priority;
  }

  set priority(priority: number) {
    const job = this.#job;
    job.settings = { ...job.settings, priority: checkFinite('priority', priority) };
    if (this.#inLine) this.#engine.queue.reorder(job);
    this.#engine.admission.reorder(job);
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
    return this.#engine.outcome.settle(this.#job, State.Cancelled, reason);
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
      if (!this.#read) this.#engine.settings.onError(error, this);
    });
  }

  get #inLine(): boolean {
    return this.#job.state === State.Queued || this.#job.state === State.Requeued;
  }
}
