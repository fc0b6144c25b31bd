import { checkSignal, invalid, optional, type WaitOptions } from '@weir/core';
import type { CloseOptions, PoolEvents, PoolState, PoolStats } from '@weir/pool';
import { Call } from './call.js';
import type {
  ArgsOf,
  ArgsThen,
  ItemOf,
  ResultOf,
  StreamName,
  TaskName,
  UnknownExports,
} from './exports.js';
import { GuardedPool } from './guarded-pool.js';
import {
  checkRunOptions,
  type RunOptions,
  type StreamOptions,
  type ThreadPoolOptions,
  toSettings,
} from './options.js';
import { PLAIN } from './seat.js';
import { readStream } from './stream.js';

/** The pool's events, less `'progress'`, which a thread has no way to report. */
export type ThreadPoolEvents = Omit<PoolEvents, 'progress'>;

/**
 * Runs the functions that a module exports on worker threads, which start on demand and retire
 * when idle. `Exports` is `typeof import('./the-module.js')`.
 */
export class ThreadPool<Exports = UnknownExports> {
  readonly #pool: GuardedPool;
  readonly #retriesByDefault: boolean;

  /** `file` is a `file:` URL, or a path, which is resolved from the working directory. */
  constructor(file: URL | string, options: ThreadPoolOptions = {}) {
    const settings = toSettings(file, options);
    this.#pool = new GuardedPool(settings);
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
      if (options === undefined && this.#pool.sendsAhead) {
        return this.#pool.submitPlain(new Call(name, args));
      }
      const { transfer, ...task } = checkRunOptions(options === undefined ? {} : options);
      const call = new Call(name, args, transfer);
      if (!call.repeatable) task.retry = 0;
      const keepBuffers = task.retry === undefined ? this.#retriesByDefault : task.retry !== 0;
      return this.#pool.submit(call, task, { ...PLAIN, keepBuffers });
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
    const call = new Call(name, args, transfer);
    const callerSignal = optional(checkSignal, 'signal', task.signal);
    call.snapshot();
    return readStream(callerSignal, async (signal, delivery) =>
      this.#pool.submit(call, { ...task, signal, retry: 0 }, delivery),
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
    return this.#pool.broadcast(new Call(name, args));
  }

  /** Resolves when no task is queued, blocked, running, stopping or retrying. */
  idle(options?: WaitOptions): Promise<void> {
    return this.#pool.view.idle(options);
  }

  /** Cancels every task that is not running, blocked ones too, and returns how many. */
  clear(): number {
    return this.#pool.clear();
  }

  /** Accepts no more tasks, and resolves with `closed`. A second call can only be stricter. */
  close(options?: CloseOptions): Promise<void> {
    return this.#pool.close(options);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Resolves after the last thread has exited. */
  get closed(): Promise<void> {
    return this.#pool.view.closed;
  }

  get state(): PoolState {
    return this.#pool.view.state;
  }

  /** The counts now, in O(1). `workers` are threads. */
  stats(): PoolStats {
    return this.#pool.view.stats();
  }

  /** Returns the function that unsubscribes. */
  on<N extends keyof ThreadPoolEvents>(
    name: N,
    listener: (event: ThreadPoolEvents[N]) => void,
  ): () => void {
    return this.#pool.on(name, listener);
  }
}
