import {
  checkDuration,
  checkKeys,
  checkWait,
  ClosedError,
  Deadlines,
  defer,
  Emitter,
} from '@weir/core';
import type { Delivery, Source, SourceContext } from '@weir/pool';
import type { Job } from 'bullmq';
import { Feeder } from './feeder.js';
import { Loans } from './loans.js';
import { ManualWorker } from './manual-worker.js';
import { type BullmqSourceOptions, checkQueueName, type Settings, toSettings } from './options.js';

/** How long closing waits for the reply to a last command, in case Redis is away. */
const LAST_REPLY_TIMEOUT = 2000;

export interface BullmqSourceEvents {
  /** An attempt has failed, and Redis has recorded it. Also for a job that fails without running. */
  failed: { job: Job; error: Error };
  /** This source found a job whose lock had run out, and put it back. */
  stalled: { jobId: string };
  /** A failure that no call is waiting on: a connection, a renewal, the check for stalled jobs. */
  error: unknown;
}

/** A BullMQ queue, for `pool.consume`. */
export interface BullmqSource<J = Job> extends Source<J>, AsyncDisposable {
  /**
   * Hands out no more jobs, waits until those that are out have been reported, and disconnects. At
   * `timeout`, their handlers are aborted and the jobs given back.
   */
  close(options?: { timeout?: number | undefined }): Promise<void>;
  /** Returns the function that unsubscribes. */
  on<N extends keyof BullmqSourceEvents>(
    name: N,
    listener: (event: BullmqSourceEvents[N]) => void,
  ): () => void;
}

/** Connects to a BullMQ queue as a worker whose jobs a pool runs. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the defaults of BullMQ's Job
export function bullmqSource<Data = any, Result = any, Name extends string = string>(
  queueName: string,
  options: BullmqSourceOptions,
): BullmqSource<Job<Data, Result, Name>> {
  checkQueueName(queueName);
  const source: BullmqSource = new QueueSource(queueName, toSettings(options));
  return source as BullmqSource<Job<Data, Result, Name>>;
}

/** ioredis 5 puts the refused login on its error, which also rejects the commands behind it. */
function hidePassword(error: unknown): void {
  const { command } = Object(error) as { command?: { name?: string; args?: unknown[] } };
  if (command?.name === 'auth' || command?.name === 'hello') command.args = [];
}

class QueueSource implements BullmqSource {
  readonly #events = new Emitter<BullmqSourceEvents>(['failed', 'stalled', 'error']);
  readonly #deadlines = new Deadlines();
  readonly #worker: ManualWorker;
  readonly #loans: Loans;
  readonly #feeder: Feeder;
  /** Resolves when the `timeout` of a call to `close` passes. */
  readonly #overdue = defer();
  #closed: Promise<void> | undefined;

  constructor(queueName: string, settings: Settings) {
    const worker = (this.#worker = new ManualWorker(queueName, settings));
    this.#loans = new Loans(worker, settings, {
      complete: (job, result) => this.#feeder.complete(job, result),
      requeue: (job, started) => this.#feeder.requeue(job, started),
      onRateLimit: (duration) => this.#feeder.limitFor(duration),
      onLeave: () => this.#feeder.wake(),
    });
    this.#feeder = new Feeder(worker, (job) => this.#loans.lend(job));
    const onError = (error: unknown): void => {
      hidePassword(error);
      // Disconnecting fails the commands that were only waiting for more work.
      if (!worker.closing) this.#events.emit('error', error);
    };
    worker.on('error', onError);
    worker.on('failed', (job, error) => this.#events.emit('failed', { job: job!, error }));
    worker.on('stalled', (jobId) => this.#events.emit('stalled', { jobId }));
    worker.startStalledCheckTimer().catch(onError);
  }

  async next(context?: SourceContext): Promise<Delivery<Job> | undefined> {
    checkWait(context);
    return (await this.#feeder.take(context?.signal, () => 1))?.[0];
  }

  async nextBatch(context: SourceContext): Promise<Delivery<Job>[] | undefined> {
    checkWait(context);
    return await this.#feeder.take(context.signal, () => context.openings);
  }

  on<N extends keyof BullmqSourceEvents>(
    name: N,
    listener: (event: BullmqSourceEvents[N]) => void,
  ): () => void {
    return this.#events.on(name, listener);
  }

  async close(options: { timeout?: number | undefined } = {}): Promise<void> {
    checkKeys('close', options, ['timeout']);
    const { timeout = Infinity } = options;
    const deadline = this.#deadlines.set(checkDuration('timeout', timeout), this.#overdue.resolve);
    try {
      await (this.#closed ??= this.#shutDown());
    } finally {
      this.#deadlines.cancel(deadline);
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #shutDown(): Promise<void> {
    const returned = this.#briefly(this.#feeder.stop()).then(() => this.#loans.returned());
    await Promise.race([returned, this.#overdue.promise]);
    this.#loans.recall(new ClosedError('The source was closed'));
    await this.#briefly(returned);
    this.#loans.close();
    // By force, because the polite way waits for Redis, and nothing that matters is in flight.
    await this.#worker.close(true);
  }

  /** Waits for a reply, but no longer than `LAST_REPLY_TIMEOUT`. */
  async #briefly(reply: Promise<void>): Promise<void> {
    const late = defer();
    const deadline = this.#deadlines.set(LAST_REPLY_TIMEOUT, late.resolve);
    await Promise.race([reply, late.promise]);
    this.#deadlines.cancel(deadline);
  }
}
