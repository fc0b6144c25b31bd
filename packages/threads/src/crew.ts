import { ClosedError, type ThreadError, TimeoutError, watchAbort } from '@weir/core';
import { type CloseOptions, Pool, type TaskContext, type TaskOptions } from '@weir/pool';
import type { Call, Seat } from './call.js';
import { Dispatcher } from './dispatcher.js';
import { BORROWER } from './loans.js';
import type { Settings } from './options.js';
import { type Outcome, unwrap } from './outcome.js';
import { Tickets } from './shared/tickets.js';
import { Thread, type ThreadSettings } from './thread.js';

/** Starts and retires threads, so that there is one for each worker of the pool. */
export class Crew {
  readonly pool: Pool<Seat>;
  readonly #dispatcher: Dispatcher;
  readonly #settings: ThreadSettings;
  readonly #onError: (error: ThreadError) => void;
  readonly #seats = new Set<Seat>();
  readonly #starting = new Set<Thread>();
  /** Those that serve tasks. One that is being killed stays here until it has exited. */
  readonly #threads = new Set<Thread>();
  readonly #retiring = new Map<Thread, Promise<void>>();
  /** Wake the validations that wait for a thread to finish a broadcast. */
  readonly #heldSeats: (() => void)[] = [];
  #broadcasts = 0;
  #aborted: ClosedError | undefined;

  constructor(
    { url, workerOptions, maxUses, pool }: Settings,
    output: ThreadSettings['output'],
    onError: (error: ThreadError) => void,
  ) {
    const tickets = new Tickets();
    this.#onError = onError;
    this.#settings = {
      url,
      workerOptions,
      maxUses,
      output,
      tickets: tickets.memory,
      beforeAnswer: () => this.#dispatcher.collectClaims(),
      beforeExit: (thread) => this.#remove(thread),
      onExit: (thread, crash) => this.#onExit(thread, crash),
    };
    const staff = {
      threads: this.#threads,
      hasSurplus: () => this.#hasSurplus(),
      replaceThread: () => this.#startThread(this.#threads),
      onAnswer: (thread: Thread, call: Call) => this.#onAnswer(thread, call),
    };
    this.#dispatcher = new Dispatcher(staff, tickets);
    this.pool = new Pool<Seat>({
      ...pool,
      ...{ [BORROWER]: this.#dispatcher },
      // No task runs on this thread, so there is nothing to slice.
      timeSlice: Infinity,
      worker: {
        create: ({ signal }) => this.#create(signal),
        validate: (seat) => this.#validate(seat),
        destroy: (seat) => this.#destroy(seat),
        // A module may take as long as it likes to load. This one is finite so that its timer holds
        // the process open while a task waits for a thread, which a loading thread does not.
        acquireTimeout: Number.MAX_SAFE_INTEGER,
        createTimeout: Infinity,
        validateTimeout: Infinity,
        destroyTimeout: Infinity,
      },
    });
  }

  run(call: Call, options: TaskOptions | undefined): Promise<unknown> {
    const task = (context: TaskContext<Seat>): unknown =>
      this.#dispatcher.start(call, context.resource);
    task.threadCall = call;
    return this.pool.run(task, options);
  }

  /** Runs a call on each thread, after its current task and before it has another. */
  async broadcast({ request }: Call): Promise<unknown[]> {
    const resume = this.#dispatcher.suspend();
    this.#dispatcher.advance();
    this.#broadcasts++;
    const threads = [...this.#threads, ...this.#starting].filter((thread) => thread.alive);
    const outcomes = await Promise.all(
      threads.map(async (thread) => {
        const outcome = await new Promise<Outcome>((resolve) => thread.request(request, resolve));
        this.#onFree();
        return outcome;
      }),
    );
    if (--this.#broadcasts === 0) for (const wake of this.#heldSeats.splice(0)) wake();
    resume();
    // A thread that died before its turn is as if it had never been there.
    return outcomes.filter((outcome) => !outcome.unstarted || this.#aborted).map(unwrap);
  }

  close(options: CloseOptions | undefined): Promise<void> {
    // An abort, now or at the timeout, must not throw away results that threads have ready.
    this.#dispatcher.recall();
    for (const thread of this.#threads) thread.drain();
    const aborts = options?.mode === 'abort';
    const closing = this.pool.close(
      aborts && this.#dispatcher.isAhead ? { ...options, mode: 'finish' } : options,
    );
    // It is still running if it refused the options.
    if (aborts && this.pool.state !== 'running') this.#dispatcher.whenCaughtUp(() => this.#abort());
    return closing.catch((error: unknown) => {
      if (error instanceof TimeoutError) this.#abort();
      throw error;
    });
  }

  #hasSurplus(): boolean {
    return this.#threads.size > this.#seats.size;
  }

  /** Also ends the threads that only a broadcast keeps busy, which the pool knows nothing of. */
  #abort(): void {
    void this.pool.close({ mode: 'abort' });
    this.#aborted ??= new ClosedError('The pool was closed');
    for (const thread of [...this.#threads, ...this.#starting, ...this.#retiring.keys()]) {
      if (thread.hasRequests) void thread.kill(this.#aborted);
    }
  }

  #startThread(into: Set<Thread>): Thread {
    const thread = new Thread(this.#settings);
    into.add(thread);
    return thread;
  }

  async #create(signal: AbortSignal): Promise<Seat> {
    if (!this.#hasSurplus()) {
      const thread = this.#startThread(this.#starting);
      const unwatch = watchAbort(signal, (reason) => void this.#retire(thread, reason));
      try {
        await thread.loaded;
        await thread.finishRequests();
      } finally {
        unwatch?.();
      }
      if (this.#starting.delete(thread)) this.#threads.add(thread);
      this.#dispatcher.advance();
    }
    const seat: Seat = { isBusy: false };
    this.#seats.add(seat);
    return seat;
  }

  #validate(seat: Seat): boolean | Promise<boolean> {
    // The next task has been sent ahead, so it needs no thread of this seat's.
    if (this.#dispatcher.isAhead) return true;
    if (this.#threads.size < this.#seats.size) return !this.#seats.delete(seat);
    if (this.#broadcasts === 0 || [...this.#threads].some((thread) => thread.isFree)) return true;
    const woken = new Promise<void>((resolve) => this.#heldSeats.push(resolve));
    return woken.then(() => this.#validate(seat));
  }

  async #destroy(seat: Seat): Promise<void> {
    this.#seats.delete(seat);
    await this.#retireSurplus();
    if (this.#seats.size === 0) await Promise.all(this.#retiring.values());
  }

  /** A thread that is running a task stays, for the next seat to take over, or until it answers. */
  #retireSurplus(): Promise<void> | undefined {
    if (!this.#hasSurplus()) return undefined;
    this.#dispatcher.recall();
    this.#dispatcher.advance();
    // The first threads get most of the work, so they are the ones to keep.
    const threads = [...this.#threads].reverse();
    const spare = threads.find(({ alive }) => !alive) ?? threads.find(({ tasks }) => tasks === 0);
    return spare && this.#retire(spare);
  }

  /** Resolves when the thread has finished any broadcast, and exited. */
  #retire(thread: Thread, reason?: unknown): Promise<void> {
    this.#remove(thread);
    const exited = thread.finishRequests().then(() => thread.kill(reason));
    this.#retiring.set(thread, exited);
    return exited.then(() => void this.#retiring.delete(thread));
  }

  #remove(thread: Thread): void {
    if (!this.#starting.delete(thread)) this.#dispatcher.recall();
    this.#threads.delete(thread);
  }

  #onAnswer(thread: Thread, call: Call): void {
    const isWornOut = thread.tasks === 0 && thread.uses >= this.#settings.maxUses;
    if (isWornOut && this.#threads.has(thread)) void this.#retire(thread);
    if (!this.#threads.has(thread)) this.#giveUpSeat(call);
    this.#onFree();
  }

  #onExit(thread: Thread, crash: ThreadError | undefined): void {
    // One that dies with no work done waits for the next task to replace it. Otherwise a module
    // that crashes by itself would start threads without end, to keep `minWorkers`.
    if (thread.uses > 0) this.#giveUpSeat(undefined);
    this.#onFree();
    if (crash) this.#onError(crash);
  }

  #onFree(): void {
    this.#dispatcher.advance();
    void this.#retireSurplus();
    this.#heldSeats.shift()?.();
  }

  /** Has the pool retire a worker for a thread that has gone: that of its last call, or an idle one. */
  #giveUpSeat(lastCall: Call | undefined): void {
    // Not before, or results that are ready would wait for a new thread to load.
    this.#dispatcher.whenCaughtUp(() => {
      if (this.#threads.size >= this.#seats.size) return;
      const seats = [...this.#seats];
      const seat = seats.find((one) => one === lastCall?.seat) ?? seats.find((one) => !one.isBusy);
      if (seat && this.#seats.delete(seat)) this.pool.invalidate(seat);
    });
  }
}
