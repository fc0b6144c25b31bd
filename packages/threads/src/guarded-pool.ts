import { CancelledError, ClosedError, Emitter, noop, TimeoutError } from '@weir/core';
import { type CloseOptions, Pool, type PoolEvents, type Task, type TaskOptions } from '@weir/pool';
import type { Call } from './call.js';
import { Crew } from './crew.js';
import type { Lookahead } from './lookahead.js';
import type { Settings } from './options.js';
import type { Delivery, Seat } from './seat.js';

/** Events that give a listener no task, which it could cancel or move. */
const TASKLESS_EVENTS = ['scale', 'state', 'idle'];

/**
 * A `Pool` of threads that may be running ahead of it. Whatever could reorder, stop or reveal a task
 * goes through here, and first takes back what was sent ahead, so that only the speed can tell.
 */
export class GuardedPool {
  readonly #pool: Pool<Seat>;
  readonly #crew: Crew;
  readonly #lookahead: Lookahead | undefined;
  readonly #crashes = new Emitter<{ error: unknown }>(['error']);
  /** A `'queued'` listener can keep a task, and cancel or move it long after unsubscribing. */
  #queueListeners = 0;

  constructor(settings: Settings) {
    const onError = (error: unknown): void => this.#crashes.emit('error', error);
    this.#crew = new Crew(settings, { onError, invalidate: (seat) => this.#pool.invalidate(seat) });
    this.#lookahead = this.#crew.lookahead;
    // No task runs on this thread, so there is nothing to slice.
    const timeSlice = Infinity;
    this.#pool = new Pool({ ...settings.pool, timeSlice, worker: this.#crew.workerOptions });
  }

  /** The parts of the pool that need no guard. */
  get view(): Pick<Pool<Seat>, 'idle' | 'closed' | 'state' | 'stats'> {
    return this.#pool;
  }

  /** Whether a call with no options can go to `submitPlain`. */
  get sendsAhead(): boolean {
    return (
      this.#lookahead !== undefined && this.#queueListeners === 0 && this.#pool.state === 'running'
    );
  }

  /** Submits a call that a thread may claim before the pool starts it. */
  submitPlain(call: Call): Promise<unknown> {
    call.snapshot();
    return this.#pool.run(this.#lookahead!.follow(call));
  }

  /** Submits a call that goes to its thread only when the pool starts it. */
  submit(call: Call, options: TaskOptions, delivery: Delivery): Promise<unknown> {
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

  async broadcast(call: Call): Promise<unknown[]> {
    if (this.#pool.state !== 'running') throw new ClosedError('The pool is closed');
    const liftVeto = this.#veto();
    return this.#crew.broadcast(call).finally(liftVeto);
  }

  clear(): number {
    this.#lookahead?.recall();
    this.#lookahead?.forgetQueued();
    if (!this.#lookahead?.catchingUp) return this.#pool.clear();
    return this.#cancelUnclaimed(new CancelledError('The pool was cleared'));
  }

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

  on<N extends keyof PoolEvents>(name: N, listener: (event: PoolEvents[N]) => void): () => void {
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

  #veto(): () => void {
    return this.#lookahead?.veto() ?? noop;
  }

  #cancelUnclaimed(reason: Error): number {
    const isWaiting = ({ status }: Task): boolean => status !== 'running';
    const unclaimed = this.#pool.tasks().slice(this.#lookahead!.lead).filter(isWaiting);
    return unclaimed.filter((task) => task.cancel(reason)).length;
  }
}
