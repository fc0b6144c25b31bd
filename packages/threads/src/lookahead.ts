import { type Unwatch, defer, type Deferred, nextTurn, watchAbort } from '@weir/core';
import type { Task, TaskContext, TaskFn } from '@weir/pool';
import type { Call } from './call.js';
import { Offers } from './offers.js';
import { type Outcome, unwrap } from './outcome.js';
import { PLAIN, type Seat } from './seat.js';
import { type Board, slotOf, SLOTS } from './shared/board.js';
import type { Thread } from './thread.js';

/** The board is topped up in large steps, because each may cost a message to wake a thread. */
const REFILL_AT = SLOTS / 4;
const REFILL_TO = SLOTS - REFILL_AT;
/** Results that are ready need no I/O, so an endless supply of them would starve the event loop. */
const RESULTS_PER_TURN = 1024;

/** A task that the pool has started, and whose result is still to come from the board. */
interface Waiting {
  readonly context: TaskContext<Seat>;
  readonly result: Deferred<unknown>;
  /** The thread that holds the process open for it. */
  holder: Thread;
  unwatch: Unwatch | undefined;
}

/**
 * Lets threads start on the head of the pool's queue without waiting to be asked.
 *
 * It decides nothing. Every call is a task of the pool, and stays queued there. While only plain
 * calls are queued, the pool is bound to start them in the order they were made, so the next ones
 * are copied to the board, and any thread that is free claims the first. The pool follows behind,
 * and when it starts a task, the result is often there already.
 *
 * Before anything that could change the order, or stop a task, `recall` withdraws every call that
 * no thread has claimed. What the threads have really started and the pool has not is then a short
 * run at the head of the queue, and the pool catches up with it before it does anything else.
 */
export class Lookahead {
  /** How many calls were sent ahead, and are still queued in the pool. */
  lead = 0;

  readonly #board: Board;
  readonly #seats: ReadonlySet<Seat>;
  readonly #offers: Offers;
  readonly #waiting = new Map<Call, Waiting>();
  /** The threads that may claim. There are some exactly while the board is open. */
  readonly #claimants = new Set<Thread>();
  readonly #afterCatchingUp: (() => void)[] = [];
  /** Claimed tasks that are kept at the head of the queue, the next one last. */
  #pinned: Task[] = [];
  /** The newest plain call, if the pool has yet to start it. */
  #newest: Call | undefined;
  /** The first plain call behind those on the board. */
  #unsent: Call | undefined;
  /** How many calls go one by one before any is sent ahead again. */
  #callsToSitOut = 0;
  #resultsInARow = 0;
  #vetoes = 0;

  constructor(board: Board, seats: ReadonlySet<Seat>) {
    this.#board = board;
    this.#seats = seats;
    this.#offers = new Offers(board);
  }

  /** Whether the pool has yet to start calls that were claimed before a `recall`. */
  get catchingUp(): boolean {
    return this.lead > 0 && !this.#isOpen;
  }

  /** Notes a plain call that is about to join the pool's queue, and gives its task. */
  follow(call: Call): TaskFn<unknown, Seat> {
    if (this.#newest) this.#newest.next = call;
    this.#newest = call;
    if (this.#isOpen) this.#unsent ??= call;
    // Half the size of a closure, and a burst's cost is mostly what its queued tasks retain.
    return this.#start.bind(this, call);
  }

  #start(call: Call, context: TaskContext<Seat>): unknown {
    const seat = context.resource;
    if (call.ticket === undefined && !this.#sendAhead(call, seat)) {
      this.#markStarted(call);
      this.recall();
      return seat.run(call, context.signal, PLAIN);
    }

    this.#markStarted(call);
    this.lead--;
    if (this.#isOpen) {
      if (!this.#claimants.has(seat.thread)) this.#enlist(seat.thread);
      if (this.lead <= REFILL_AT) this.#refill();
    } else if (this.#pinned.length > 0) {
      // Before any listener can be shown the task.
      this.#pinned.pop()!.priority = 0;
    }
    if (call.outcome === undefined) this.#collect(slotOf(call.ticket!));
    const result = call.outcome ? this.#pace(call.outcome) : this.#wait(call, context);
    if (this.lead === 0) while (this.#afterCatchingUp.length > 0) this.#afterCatchingUp.shift()!();
    return result;
  }

  /** Closes the board. Each call that was on it is then either back in line, or really started. */
  recall(): void {
    if (!this.#isOpen) return;
    const claimants = [...this.#claimants];
    this.#claimants.clear();
    this.#unsent = undefined;
    for (const thread of claimants) thread.forbidClaims();
    for (const call of this.#offers.withdrawAll()) if (!this.#waiting.has(call)) this.lead--;
    // A thread answers one call before it claims another, so each now has at most one unanswered.
    for (const thread of claimants) thread.drain();

    const waiting = [...this.#waiting];
    for (const [call, task] of waiting) if (call.ticket !== undefined) this.#bind(call, task);
    for (const [call, { context }] of waiting) {
      if (call.ticket !== undefined) continue;
      const result = context.resource.run(call, context.signal, PLAIN);
      this.#stopWaiting(call)!.resolve(result);
    }
  }

  /** Recalls, and sends nothing ahead until the returned function is called. */
  veto(): () => void {
    this.#vetoes++;
    this.recall();
    return () => void this.#vetoes--;
  }

  /** Calls back, now or soon, when the pool has started all that the threads have. */
  whenCaughtUp(callback: () => void): void {
    if (this.catchingUp) this.#afterCatchingUp.push(callback);
    else callback();
  }

  /** The pool is dropping every queued call that no thread has claimed. */
  forgetQueued(): void {
    this.#newest = undefined;
  }

  /** After a `recall`, keeps the claimed calls at the head of the queue, whatever comes next. */
  pinClaimed(pool: { tasks(): Task[] }): void {
    if (!this.catchingUp || this.#pinned.length > 0) return;
    const tasks = pool.tasks();
    this.#pinned = tasks.slice(0, this.lead);
    for (const task of this.#pinned) task.priority = Number.MAX_VALUE;
    this.#pinned.reverse();
    // Listing the queue is O(n), so it must not happen for every task of a steady trickle.
    this.#callsToSitOut = tasks.length >> 7;
  }

  settle(slot: number, outcome: Outcome): void {
    const call = this.#offers.remove(slot);
    call.outcome = outcome;
    const result = this.#waiting.size > 0 ? this.#stopWaiting(call) : undefined;
    if (outcome.failed) result?.reject(outcome.value);
    else result?.resolve(outcome.value);
  }

  /** Fails the call that a dead thread was running. Returns false if there was none. */
  failClaim(thread: Thread, error: unknown): boolean {
    this.recall();
    let failed = false;
    for (const slot of this.#offers.slotsClaimedBy(thread.id)) {
      if (this.#collect(slot)) continue;
      this.settle(slot, { failed: true, value: error });
      failed = true;
    }
    return failed;
  }

  get #isOpen(): boolean {
    return this.#claimants.size > 0;
  }

  #markStarted(call: Call): void {
    call.next = undefined;
    if (this.#newest === call) this.#newest = undefined;
  }

  /** Puts a call that is starting on the board, with those behind it, if that is safe and pays. */
  #sendAhead(call: Call, seat: Seat): boolean {
    if (this.#vetoes > 0 || !seat.thread.alive) return false;
    if (typeof call.invocation !== 'string' || typeof call.next?.invocation !== 'string') {
      return false;
    }
    if (this.#callsToSitOut > 0) {
      this.#callsToSitOut--;
      return false;
    }
    this.#unsent = call;
    this.#refill();
    if (call.ticket === undefined) return false;
    this.#enlist(seat.thread);
    return true;
  }

  #enlist(thread: Thread): void {
    this.#claimants.add(thread);
    thread.allowClaims();
  }

  #refill(): void {
    const before = this.lead;
    let call = this.#unsent;
    while (typeof call?.invocation === 'string' && this.lead < REFILL_TO) {
      if (this.#offers.isFull) break;
      this.#offers.add(call, call.invocation);
      this.lead++;
      call = call.next;
    }
    this.#unsent = call;
    if (this.lead === before) return;
    this.#offers.publish();
    // While one thread keeps ahead of the pool, more would only take the pool's core from it.
    const claimants = [...this.#claimants];
    if (!claimants.some((thread) => thread.isClaiming)) claimants[0]?.allowClaims();
  }

  /** Settles the slot's call if its result is there. */
  #collect(slot: number): boolean {
    if (!this.#board.collect(slot)) return false;
    this.settle(slot, { failed: false, value: this.#board.read(slot) });
    return true;
  }

  /** Gives a result that is ready, now and then after a turn of the event loop. */
  #pace(outcome: Outcome): unknown {
    if (this.#isOpen && ++this.#resultsInARow > RESULTS_PER_TURN) {
      const turn = new Promise<void>(nextTurn);
      return turn.then(() => {
        this.#resultsInARow = 0;
        return unwrap(outcome);
      });
    }
    return outcome.failed ? Promise.reject(outcome.value) : outcome.value;
  }

  #wait(call: Call, context: TaskContext<Seat>): Promise<unknown> {
    const holder = context.resource.thread;
    const task: Waiting = { context, result: defer<unknown>(), holder, unwatch: undefined };
    holder.hold(1);
    this.#waiting.set(call, task);
    if (!this.#isOpen) this.#bind(call, task);
    else if (!this.#board.isEmpty) for (const thread of this.#claimants) thread.allowClaims();
    return task.result.promise;
  }

  #stopWaiting(call: Call): Deferred<unknown> | undefined {
    const task = this.#waiting.get(call);
    this.#waiting.delete(call);
    task?.holder.hold(-1);
    task?.unwatch?.();
    return task?.result;
  }

  /** Moves the thread that is running a call to the call's seat, where the pool can stop it. */
  #bind(call: Call, task: Waiting): void {
    if (task.unwatch) return;
    const { resource: seat, signal } = task.context;
    const slot = slotOf(call.ticket!);
    const other = [...this.#seats].find(({ thread }) => this.#board.isClaimedBy(slot, thread.id))!;
    const { thread } = other;
    other.thread = seat.thread;
    seat.thread = thread;
    thread.hold(1);
    task.holder.hold(-1);
    task.holder = thread;
    task.unwatch = watchAbort(signal, (reason) => {
      void thread.kill(reason).then(() => this.failClaim(thread, reason));
    });
  }
}
