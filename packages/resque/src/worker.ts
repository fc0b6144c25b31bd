import { checkDuration, checkKeys, ClosedError, Deadlines, Emitter, noop } from '@weir/core';
import { type Consumer, Pool, type TaskContext } from '@weir/pool';
import type { RedisError } from '@weir/redis-core';
import type { ResqueWorkerEvents, ResqueWorkerOptions } from './options.js';
import { Connection } from './connection.js';
import { Ledger } from './worker/ledger.js';
import type { Job } from './worker/outbox.js';
import { type Settings, workerSettings } from './worker/settings.js';
import { ResqueSource } from './worker/source.js';

/** More ids are registered when more jobs than this run at once. */
const MAX_INITIAL_IDS = 1000;
/** Milliseconds that Redis gets, after `close` times out, to take the aborted jobs back. */
const LAST_CALL = 2000;

/** Runs the jobs of Resque queues on a pool, each at least once. */
export class ResqueWorker<R = undefined> {
  readonly #settings: Settings;
  readonly #connection: Connection;
  readonly #pool: Pool<R>;
  readonly #ownsPool: boolean;
  readonly #events = new Emitter<ResqueWorkerEvents>(['failed', 'recovered', 'error']);
  readonly #deadlines = new Deadlines();
  #working: Promise<void> | undefined;
  #source: ResqueSource | undefined;
  #consumer: Consumer | undefined;
  #paused = false;
  #closed = false;

  constructor(options: ResqueWorkerOptions<R>) {
    this.#settings = workerSettings(options);
    this.#connection = new Connection(options);
    this.#ownsPool = options.pool === undefined;
    // Without a pool to infer it from, R is undefined.
    this.#pool =
      options.pool ??
      (new Pool<undefined>({ maxWorkers: this.#settings.concurrency }) as Pool<never>);
  }

  /**
   * Runs jobs until the worker or its pool is closed or, with `exitOnComplete`, none are left.
   * Rejects if Redis cannot be used at the start. Later outages are waited out.
   */
  work(): Promise<void> {
    if (this.#closed) return Promise.reject(new ClosedError('The Resque worker is closed'));
    return (this.#working ??= this.#work());
  }

  /** Takes no jobs until `resume`. Those in hand go on, and so does the pool's other work. */
  pause(): void {
    this.#paused = true;
  }

  resume(): void {
    this.#paused = false;
    this.#source?.wake();
  }

  /**
   * Takes no more jobs, waits for those that are running, and unregisters. At `timeout` they are
   * aborted and put back. Rejects if Redis could not be told how some job ended.
   */
  async close(options: { timeout?: number | undefined } = {}): Promise<void> {
    checkKeys('close', options, ['timeout']);
    const { timeout = Infinity } = options;
    const lastCall = this.#deadlines.set(checkDuration('timeout', timeout) + LAST_CALL, () => {
      this.#source?.giveUp();
      this.#connection.close();
    });
    this.#closed = true;
    try {
      await this.#consumer?.close({ timeout });
      // A failure to start is for the caller of `work` alone.
      await (this.#consumer ? this.#working : this.#working?.catch(noop));
    } finally {
      this.#deadlines.cancel(lastCall);
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Returns the function that unsubscribes. */
  on<N extends keyof ResqueWorkerEvents>(
    name: N,
    listener: (event: ResqueWorkerEvents[N]) => void,
  ): () => void {
    return this.#events.on(name, listener);
  }

  async #work(): Promise<void> {
    const ledger = new Ledger(this.#connection, this.#settings, this.#events);
    try {
      await ledger.register(Math.min(this.#pool.limit, MAX_INITIAL_IDS));
      try {
        if (!this.#closed) await this.#consume(ledger);
      } finally {
        // The others clear up after a worker that fails to.
        await ledger.unregister().catch((error: RedisError) => this.#events.emit('error', error));
      }
    } finally {
      this.#closed = true;
      this.#connection.close();
      // Not awaited: all it could wait for is a handler that ignores its aborted signal.
      if (this.#ownsPool) void this.#pool.close();
    }
  }

  async #consume(ledger: Ledger): Promise<void> {
    const source = new ResqueSource(ledger, this.#settings, this.#events, this.#isPaused);
    this.#source = source;
    const unsubscribe = this.#pool.on('state', () => source.wake());
    try {
      this.#consumer = this.#pool.consume(source, this.#perform);
      await this.#consumer.done;
    } finally {
      unsubscribe();
      await source.close();
    }
  }

  readonly #perform = ({ queue, className, args }: Job, context: TaskContext<R>): unknown =>
    this.#settings.handlers.get(className)!(args, Object.assign(context, { queue }));

  readonly #isPaused = (): boolean => this.#paused || this.#pool.state === 'paused';
}
