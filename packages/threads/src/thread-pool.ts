import {
  CancelledError,
  checkSignal,
  ClosedError,
  Emitter,
  invalid,
  noop,
  optional,
  TimeoutError,
  type WaitOptions,
} from '@weir/core';
import {
  type CloseOptions,
  Pool,
  type PoolEvents,
  type PoolState,
  type PoolStats,
  type Task,
  type TaskOptions,
} from '@weir/pool';
import { Call } from './call.js';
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
import type { Lookahead } from './lookahead.js';
import {
  checkRunOptions,
  type RunOptions,
  type StreamOptions,
  type ThreadPoolOptions,
  toSettings,
} from './options.js';
import { type Delivery, PLAIN, type Seat } from './seat.js';
import { readStream } from './stream.js';

/** The pool's events, less `'progress'`, which a thread has no way to report. */
export type ThreadPoolEvents = Omit<PoolEvents, 'progress'>;

/** Events that give a listener no task, which it could cancel or move. */
const TASKLESS_EVENTS = ['scale', 'state', 'idle'];

/**
 * Runs the functions that a module exports on worker threads, which start on demand and retire
 * when idle. `Exports` is `typeof import('./the-module.js')`.
 */
export class ThreadPool<Exports = UnknownExports> {
  readonly #pool: Pool<Seat>;
  readonly #crew: Crew;
  readonly #lookahead: Lookahead | undefined;
  readonly #crashes = new Emitter<{ error: unknown }>(['error']);
  readonly #retriesByDefault: boolean;
  /** A `'queued'` listener can keep a task, and cancel or move it long after unsubscribing. */
  #queueListeners = 0;

  /** `file` is a `file:` URL, or a path, which is resolved from the working directory. */
  constructor(file: URL | string, options: ThreadPoolOptions = {}) {
    const settings = toSettings(file, options);
    const onError = (error: unknown): void => this.#crashes.emit('error', error);
    this.#crew = new Crew(settings, { onError, invalidate: (seat) => this.#pool.invalidate(seat) });
    this.#lookahead = this.#crew.lookahead;
    this.#retriesByDefault = Boolean(settings.pool.retry);
    // No task runs on this thread, so there is nothing to slice.
    const timeSlice = Infinity;
    this.#pool = new Pool({ ...settings.pool, timeSlice, worker: this.#crew.workerOptions });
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
      const lookahead = this.#lookahead;
      const plain = options === undefined && this.#queueListeners === 0;
      if (plain && lookahead && this.#pool.state === 'running') {
        const call = new Call(name, args);
        call.snapshot();
        return this.#pool.run(lookahead.follow(call));
      }
      const { transfer, ...task } = checkRunOptions(options === undefined ? {} : options);
      const call = new Call(name, args, transfer);
      if (!call.repeatable) task.retry = 0;
      const keepBuffers = task.retry === undefined ? this.#retriesByDefault : task.retry !== 0;
      return this.#submit(call, task, { ...PLAIN, keepBuffers });
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Iterates over an exported generator, which runs a few items ahead of its reader. It is one
   * task, submitted when the first item is asked for.
   *
   * Leaving the loop runs the generator's `finally`. Cancelling is as for `run`. Bad arguments or
   * options throw at the call.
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
      this.#submit(call, { ...task, signal, retry: 0 }, delivery),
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
    const call = new Call(name, args);
    if (this.#pool.state !== 'running') throw new ClosedError('The pool is closed');
    const liftVeto = this.#veto();
    return this.#crew.broadcast(call).finally(liftVeto);
  }

  /** Resolves when no task is queued, blocked, running, stopping or retrying. */
  idle(options?: WaitOptions): Promise<void> {
    return this.#pool.idle(options);
  }

  /** Cancels every task that is not running, blocked ones too, and returns how many. */
  clear(): number {
    this.#lookahead?.recall();
    this.#lookahead?.forgetQueued();
    if (!this.#lookahead?.catchingUp) return this.#pool.clear();
    return this.#cancelUnclaimed(new CancelledError('The pool was cleared'));
  }

  /** Accepts no more tasks, and resolves with `closed`. A second call can only be stricter. */
  close(options?: CloseOptions): Promise<void> {
    const pool = this.#pool;
    const { mode = 'drain', timeout = Infinity } = options ?? {};
    if (mode === 'drain' && timeout === Infinity) return pool.close(options);

    const liftVeto = this.#veto();
    // The pool would cancel the tasks that threads have started and it has not.
    const spareClaimed = (mode === 'finish' || mode === 'abort') && this.#lookahead?.catchingUp;
    const closing = pool.close(spareClaimed ? { ...options, mode: 'drain' } : options);
    if (pool.state === 'running') {
      // It refused the options.
      liftVeto();
      return closing;
    }
    if (spareClaimed) {
      this.#cancelUnclaimed(new ClosedError('The pool was closed'));
      this.#lookahead.whenCaughtUp(() => void this.close({ mode }));
    } else if (mode === 'abort') this.#crew.abort();
    return closing.catch((error: unknown) => {
      if (error instanceof TimeoutError) this.#crew.abort();
      throw error;
    });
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
    let unsubscribe = this.#pool.on(name, listener);
    if (name === 'error') {
      const stopHearingCrashes = this.#crashes.on('error', listener as (error: unknown) => void);
      return () => {
        stopHearingCrashes();
        unsubscribe();
      };
    }
    const lookahead = this.#lookahead;
    if (!lookahead || TASKLESS_EVENTS.includes(name)) return unsubscribe;

    const liftVeto = this.#veto();
    const seesQueued = name === 'queued';
    if (seesQueued) {
      this.#queueListeners++;
      lookahead.pinClaimed(this.#pool);
    }
    let subscribed = true;
    if (name === 'started' && lookahead.catchingUp) {
      // Those tasks started before this listener came, and it is too late to prevent them.
      unsubscribe();
      lookahead.whenCaughtUp(() => {
        if (subscribed) unsubscribe = this.#pool.on(name, listener);
      });
    }
    return () => {
      if (!subscribed) return;
      subscribed = false;
      if (seesQueued) this.#queueListeners--;
      liftVeto();
      unsubscribe();
    };
  }

  /** Submits a call that goes to its thread only when the pool starts it. */
  #submit(call: Call, options: TaskOptions, delivery: Delivery): Promise<unknown> {
    const pool = this.#pool;
    const liftVeto = this.#veto();
    if (options.priority! > 0) this.#lookahead?.pinClaimed(pool);

    const taken = (): number => {
      const { submitted, blocked } = pool.stats();
      return submitted + blocked;
    };
    const before = taken();
    const result = pool.run(({ resource, signal }) => {
      call.snapshot();
      return resource.run(call, signal, delivery);
    }, options);
    // Not earlier, because a caller who is refused at once keeps the buffers in `transfer`.
    if (taken() > before) call.snapshot();
    return this.#lookahead ? result.finally(liftVeto) : result;
  }

  /** Takes back what was sent ahead, and sends no more until the returned function is called. */
  #veto(): () => void {
    const lookahead = this.#lookahead;
    if (!lookahead) return noop;
    lookahead.vetoes++;
    lookahead.recall();
    return () => void lookahead.vetoes--;
  }

  #cancelUnclaimed(reason: Error): number {
    const isWaiting = ({ status }: Task): boolean => status !== 'running';
    const unclaimed = this.#pool.tasks().slice(this.#lookahead!.lead).filter(isWaiting);
    return unclaimed.filter((task) => task.cancel(reason)).length;
  }
}
