import type { TaskOptions } from './task.js';

/** Somewhere outside the process that jobs can be pulled from. */
export interface Source<J> {
  /** Waits for a job. `undefined` means that there will be no more. Calls never overlap. */
  next(context: SourceContext): Promise<Delivery<J> | undefined>;
  /** As `next`, but gives up to `context.openings` jobs. If a source has it, it is used instead. */
  nextBatch?(context: SourceContext): Promise<Delivery<J>[] | undefined>;
}

export interface SourceContext {
  /** Aborts when the consumer closes. */
  readonly signal: AbortSignal;
  /** How many jobs the pool could start at the moment this is read. */
  readonly openings: number;
}

/** A job on loan from its source. Exactly one of `ack`, `fail` and `requeue` is called. */
export interface Delivery<J> {
  job: J;
  /** Aborts the handler, as when the job's lock is lost. */
  signal?: AbortSignal | undefined;
  /** Calls `fn` in the async context that the job's task should have, such as its trace's. */
  enter?(fn: () => void): void;
  ack(result: unknown): Promise<void>;
  fail(error: unknown): Promise<void>;
  /** The job was cancelled or never started, and is someone else's to run. */
  requeue(progress?: { started: boolean }): Promise<void>;
}

export interface ConsumeOptions extends Pick<TaskOptions, 'priority' | 'retry' | 'runTimeout'> {
  /** Aborting it closes the consumer, and aborts and requeues its running jobs. */
  signal?: AbortSignal | undefined;
}

export interface Consumer extends AsyncDisposable {
  /** Resolves once the source is exhausted or the consumer closed, and every job is reported. */
  readonly done: Promise<void>;
  /** Stops pulling and lets running jobs finish. At `timeout` they are aborted and requeued. */
  close(options?: { timeout?: number | undefined }): Promise<void>;
}
