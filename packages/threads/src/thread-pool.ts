import { PassThrough, type Readable } from 'node:stream';
import { checkSignal, ClosedError, Emitter, invalid, optional, type WaitOptions } from '@weir/core';
import type { CloseOptions, Pool, PoolEvents, PoolState, PoolStats, TaskOptions } from '@weir/pool';
import { Call, type Seat } from './call.js';
import { Crew } from './crew.js';
import type {
  ArgsOf,
  ArgsThen,
  ItemOf,
  ResultOf,
  StreamName,
  TaskName,
  UnknownExports,
} from './exports.js';
import {
  checkRunOptions,
  type RunOptions,
  type StreamOptions,
  type ThreadPoolOptions,
  toSettings,
} from './options.js';
import { readStream } from './stream.js';

/** The pool's events, less `'progress'`, which a thread has no way to report. */
export type ThreadPoolEvents = Omit<PoolEvents, 'progress'>;

/**
 * Runs the functions that a module exports on worker threads, which start on demand and retire
 * when idle. `Exports` is `typeof import('./the-module.js')`.
 */
export class ThreadPool<Exports = UnknownExports> {
  /** With `workerOptions.stdout`, what all the threads print. It ends when the pool has closed. */
  readonly stdout: Readable | null;
  /** The same, with `workerOptions.stderr`. */
  readonly stderr: Readable | null;
  readonly #crew: Crew;
  readonly #pool: Pool<Seat>;
  readonly #crashes = new Emitter<{ error: unknown }>(['error']);
  readonly #retriesByDefault: boolean;

  /** `file` is a `file:` URL, or a path, which is resolved from the working directory. */
  constructor(file: URL | string, options: ThreadPoolOptions = {}) {
    const settings = toSettings(file, options);
    const stdout = (this.stdout = settings.workerOptions?.stdout ? new PassThrough() : null);
    const stderr = (this.stderr = settings.workerOptions?.stderr ? new PassThrough() : null);
    const output = { stdout: stdout ?? process.stdout, stderr: stderr ?? process.stderr };
    this.#crew = new Crew(settings, output, (error) => this.#crashes.emit('error', error));
    this.#pool = this.#crew.pool;
    void this.#pool.closed.then(() => [stdout?.end(), stderr?.end()]);
    this.#retriesByDefault = Boolean(settings.pool.retry);
  }

  /**
   * Calls an export on a thread, with the arguments as they are now.
   *
   * Cancelling rejects at once. A task that has not started never does; one that has is stopped by
   * ending its thread.
   */
  run<N extends TaskName<Exports>>(
    name: N,
    ...rest: ArgsThen<ArgsOf<Exports, N>, [options: RunOptions | undefined]>
  ): Promise<ResultOf<Exports, N>>;
  run(name: string, args?: unknown, options?: RunOptions): Promise<unknown> {
    try {
      if (options === undefined) return this.#submit(new Call('call', name, args), undefined);
      const { transfer, ...task } = checkRunOptions(options);
      const call = new Call('call', name, args, transfer);
      if (!call.repeatable) task.retry = 0;
      call.keepsBuffers = task.retry === undefined ? this.#retriesByDefault : task.retry !== 0;
      return this.#submit(call, task);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Iterates over an exported generator, which runs a few items ahead of its reader. It is one
   * task, submitted when the first item is asked for.
   *
   * Leaving the loop runs the generator's `finally`. Cancelling is as for `run`. An unknown option
   * throws at the call; a bad value may not show until the first read.
   */
  stream<N extends StreamName<Exports>>(
    name: N,
    ...rest: ArgsThen<ArgsOf<Exports, N>, [options: StreamOptions | undefined]>
  ): AsyncIterableIterator<ItemOf<Exports, N>>;
  stream(name: string, args?: unknown, options: RunOptions = {}): AsyncIterableIterator<unknown> {
    const { transfer, retry, ...task } = checkRunOptions(options);
    if (retry !== undefined) throw invalid('retry', 'absent for a stream', retry);
    if (task.join) throw invalid('join', 'absent for a stream', task.join);
    const call = new Call('stream', name, args, transfer);
    const callerSignal = optional(checkSignal, 'signal', task.signal);
    call.snapshot();
    return readStream(call, callerSignal, async (signal) =>
      this.#submit(call, { ...task, signal, retry: 0 }),
    );
  }

  /**
   * Calls an export once on each thread that is running or starting, between its tasks, and gives
   * the results. Threads that start later are not called.
   */
  broadcast<N extends TaskName<Exports>>(
    name: N,
    ...rest: ArgsThen<ArgsOf<Exports, N>, []>
  ): Promise<ResultOf<Exports, N>[]>;
  async broadcast(name: string, args?: unknown): Promise<unknown[]> {
    const call = new Call('broadcast', name, args);
    if (this.state !== 'running') throw new ClosedError('The pool is closed');
    return this.#crew.broadcast(call);
  }

  /** Resolves when no task is queued, blocked, running, stopping or retrying. */
  idle(options?: WaitOptions): Promise<void> {
    return this.#pool.idle(options);
  }

  /** Cancels every task that is not running, blocked ones too, and returns how many. */
  clear(): number {
    return this.#pool.clear();
  }

  /** Accepts no more tasks, and resolves with `closed`. A second call can only be stricter. */
  close(options?: CloseOptions): Promise<void> {
    return this.#crew.close(options);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Resolves after the last thread has exited. */
  get closed(): Promise<void> {
    return this.#pool.closed;
  }

  get state(): PoolState {
    return this.#pool.state;
  }

  /** The counts now, in O(1). `workers` are threads. */
  stats(): PoolStats {
    return this.#pool.stats();
  }

  /** Returns the function that unsubscribes. */
  on<N extends keyof ThreadPoolEvents>(
    name: N,
    listener: (event: ThreadPoolEvents[N]) => void,
  ): () => void {
    const stopHearingPool = this.#pool.on(name, listener);
    if (name !== 'error') return stopHearingPool;
    const stopHearingCrashes = this.#crashes.on('error', listener as (error: unknown) => void);
    return () => {
      stopHearingCrashes();
      stopHearingPool();
    };
  }

  #submit(call: Call, options: TaskOptions | undefined): Promise<unknown> {
    if (call.transfer.length === 0) {
      call.snapshot();
      return this.#crew.run(call, options);
    }
    // The snapshot takes the buffers in `transfer`, which a caller who is refused at once keeps.
    const taken = (): number => {
      const { submitted, blocked } = this.stats();
      return submitted + blocked;
    };
    const before = taken();
    const result = this.#crew.run(call, options);
    if (taken() > before) call.snapshot();
    return result;
  }
}
