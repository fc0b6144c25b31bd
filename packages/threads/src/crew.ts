import { ClosedError, type ThreadError, watchAbort } from '@weir/core';
import type { WorkerOptions } from '@weir/pool';
import type { Call } from './call.js';
import { Lookahead } from './lookahead.js';
import type { Settings } from './options.js';
import { unwrap } from './outcome.js';
import { Seat } from './seat.js';
import { Board } from './shared/board.js';
import type { Thread, ThreadSettings } from './thread.js';

export interface CrewHooks {
  /** The seat's thread has died. */
  invalidate(seat: Seat): void;
  /** A thread crashed with no task to blame. */
  onError(error: ThreadError): void;
}

/** The threads of one pool, and the hooks through which the pool starts and retires them. */
export class Crew {
  /** Absent if the pool has a limit that must see each task start. */
  readonly lookahead: Lookahead | undefined;
  readonly workerOptions: WorkerOptions<Seat>;
  readonly #seats = new Set<Seat>();
  readonly #retiring = new Set<Thread>();
  readonly #threadSettings: ThreadSettings;
  readonly #hooks: CrewHooks;
  #aborted: ClosedError | undefined;

  constructor({ url, workerOptions, maxUses, maySendAhead }: Settings, hooks: CrewHooks) {
    const board = maySendAhead ? new Board() : undefined;
    this.lookahead = board && new Lookahead(board, this.#seats);
    this.#hooks = hooks;
    this.#threadSettings = {
      url,
      workerOptions,
      board: board?.memory,
      onClaimed: (slot, outcome) => this.lookahead!.settle(slot, outcome),
      onCrash: (thread, error, blamed) => this.#onCrash(thread, error, blamed),
    };
    this.workerOptions = {
      create: ({ signal }) => this.#create(signal),
      validate: (seat) => this.#validate(seat),
      destroy: (seat) => this.#destroy(seat),
      maxUses,
      // A module may take as long as it likes to load. This one is finite so that its timer holds
      // the process open while a task waits for a thread, which a loading thread does not.
      acquireTimeout: Number.MAX_SAFE_INTEGER,
      createTimeout: Infinity,
      validateTimeout: Infinity,
      destroyTimeout: Infinity,
    };
  }

  /** Runs a call on each thread, after its current task and before the pool gives it another. */
  async broadcast(call: Call): Promise<unknown[]> {
    const threads = [...this.#seats].map((seat) => seat.thread).filter((thread) => thread.alive);
    const request = { type: 'call', invocation: call.invocation } as const;
    const outcomes = await Promise.all(threads.map((thread) => thread.request(request)));
    // A thread that died before its turn is as if it had never been there.
    const counted = outcomes.filter((outcome) => !outcome.unstarted || this.#aborted);
    return counted.map(unwrap);
  }

  /** Ends the threads that only a broadcast keeps busy, which the pool knows nothing of. */
  abort(): void {
    this.#aborted ??= new ClosedError('The pool was closed');
    for (const { thread } of this.#seats) if (thread.hasRequests) this.#retiring.add(thread);
    for (const thread of this.#retiring) void thread.kill(this.#aborted);
  }

  async #create(signal: AbortSignal): Promise<Seat> {
    const seat = new Seat(this.#threadSettings);
    const { thread } = seat;
    this.#seats.add(seat);
    const unwatch = watchAbort(signal, (reason) => {
      void thread.finishRequests().then(() => thread.kill(reason));
    });
    try {
      await thread.loaded;
      await thread.finishRequests();
      return seat;
    } catch (error) {
      this.#seats.delete(seat);
      throw error;
    } finally {
      unwatch?.();
    }
  }

  #validate({ thread }: Seat): boolean | Promise<boolean> {
    // The next task has started already, so it needs nothing of this seat's thread.
    if (this.lookahead?.catchingUp) return true;
    return thread.hasRequests ? thread.finishRequests().then(() => thread.alive) : thread.alive;
  }

  async #destroy(seat: Seat): Promise<void> {
    // Its thread may have claimed the task of another seat.
    this.lookahead?.recall();
    const { thread } = seat;
    this.#seats.delete(seat);
    this.#retiring.add(thread);
    await thread.finishRequests();
    await thread.output.arrived;
    await thread.kill(undefined);
    this.#retiring.delete(thread);
  }

  #onCrash(thread: Thread, error: ThreadError, blamed: boolean): void {
    const { lookahead } = this;
    const claimed = lookahead?.failClaim(thread, error);
    const invalidate = (): void => {
      const seat = [...this.#seats].find((seat) => seat.thread === thread);
      if (seat) this.#hooks.invalidate(seat);
    };
    // One that dies with no work done waits for the next task to replace it. Otherwise a module
    // that crashes by itself would start threads without end, to keep `minWorkers`.
    if (thread.used && lookahead) lookahead.whenCaughtUp(invalidate);
    else if (thread.used) invalidate();
    if (!blamed && !claimed) this.#hooks.onError(error);
  }
}
