import { defer } from '@weir/core';
import type { Call, Seat } from './call.js';
import type { Borrower, CallTask, Loans } from './loans.js';
import { Offers } from './offers.js';
import { type Outcome, unwrap } from './outcome.js';
import { MAX_OFFERS, type Tickets } from './shared/tickets.js';
import type { Thread } from './thread.js';

/** Past this, copying one call to every thread takes longer than the wait that it would save. */
const MAX_BYTES_FOR_ALL_THREADS = 128 * 1024;
const MAX_BATCH_BYTES = 256 * 1024;

/** What the dispatcher needs of whoever starts and retires the threads. */
export interface Staff {
  readonly threads: ReadonlySet<Thread>;
  /** Whether some thread is about to be retired, and must not find more to do. */
  hasSurplus(): boolean;
  /** Adds a thread to `threads`, in place of one that has died. */
  replaceThread(): Thread;
  onAnswer(thread: Thread, call: Call): void;
}

/**
 * Gets calls to threads, and their outcomes back.
 *
 * A thread that waited to be given each task would idle through a round trip each time. So the pool
 * lends the tasks at the head of its queue, and they are sent ahead for threads to claim. They stay
 * queued, and the pool starts each when a worker is free, which may be after it has run. Before
 * anything could stop or overtake a lent task, all that no thread has claimed are taken back.
 */
export class Dispatcher implements Borrower {
  readonly #staff: Staff;
  readonly #offers: Offers;
  /** Started by the pool, and waiting for a thread to be free. */
  readonly #waiting: Call[] = [];
  readonly #onCaughtUp: (() => void)[] = [];
  #loans!: Loans;
  /** The thread that most recently took a call, and so is the least likely to be stuck in one. */
  #lastTaker: Thread | undefined;
  /** How many attempts the pool is waiting for. */
  #attempts = 0;
  /** Nothing is sent ahead while this is above zero. */
  #suspensions = 0;
  /** How many calls to send ahead. It halves when they have to be taken back, and else doubles. */
  #depth = MAX_OFFERS;
  /** More are sent when only this many lent tasks are left, so that messages are few and large. */
  #refillAt = 0;

  constructor(staff: Staff, tickets: Tickets) {
    this.#staff = staff;
    this.#offers = new Offers(tickets, (call, thread) => thread.expect(this.#assign(call, thread)));
  }

  open(loans: Loans): void {
    this.#loans = loans;
  }

  /** Whether the pool has tasks to start that are, or may be, on a thread already. */
  get isAhead(): boolean {
    return this.#loans.lent > 0;
  }

  /** The pool is starting an attempt. Gives its result. */
  start(call: Call, seat: Seat): unknown {
    call.snapshot();
    this.#offers.collectClaims();
    const outcome = call.refusal ?? call.outcome;
    const result = outcome ? undefined : defer<unknown>();
    call.outcome = undefined;
    call.result = result;
    call.seat = seat;
    if (result) {
      seat.isBusy = true;
      this.#attempts++;
      if (!call.thread && !call.isOffered) {
        this.recall();
        this.#waiting.push(call);
      }
    }
    this.advance();
    if (this.#onCaughtUp.length > 0) this.#reportIfCaughtUp();
    else if (this.#loans.lent <= this.#refillAt) this.#sendAhead();
    return result ? result.promise : unwrap(outcome!);
  }

  takeBack({ threadCall: call }: CallTask): boolean {
    this.#withdraw();
    return !call.thread && !call.outcome;
  }

  /** If a thread is running the call, that thread is ended. */
  onStop({ threadCall: call }: CallTask, reason: unknown): void {
    const resume = this.suspend();
    const place = this.#waiting.indexOf(call);
    if (place >= 0)
      this.#settle(this.#waiting.splice(place, 1)[0]!, { failed: true, value: reason });
    if (call.thread) call.mayMove = false;
    // Later, because reading a thread's messages can call the pool, which is in the middle of a step.
    void Promise.resolve().then(() => {
      // If its answer is there, the thread has moved on, and may be running someone else's task.
      call.thread?.drain();
      void call.thread?.kill(reason);
      resume();
      this.#reportIfCaughtUp();
    });
  }

  /** Takes back all that was sent ahead and has not begun. No thread can then begin anything unasked. */
  recall(): void {
    this.#withdraw();
    this.#loans.recall();
  }

  /** Recalls, and sends nothing ahead until the returned function is called. */
  suspend(): () => void {
    this.#suspensions++;
    this.recall();
    return () => void this.#suspensions--;
  }

  /** Recalls, and calls back, now or soon, when the pool has started all that the threads have. */
  whenCaughtUp(callback: () => void): void {
    this.recall();
    this.#onCaughtUp.push(callback);
    this.#reportIfCaughtUp();
  }

  /** Call before acting on a thread's answer, which may be to a call that it claimed. */
  collectClaims(): void {
    this.#offers.collectClaims();
  }

  /** Finds a free thread for each call that the pool has started and no thread has. */
  advance(): void {
    const offered = this.#offers.calls;
    // Only these get copies of what is on offer: while fewer threads keep up, more would be waste.
    let recruits = 0;
    for (const thread of this.#staff.threads) {
      if (this.#waiting.length === 0 && !offered[recruits]?.result) return;
      if (!thread.isFree) continue;
      if (this.#waiting.length > 0) this.#send(this.#waiting.shift()!, thread);
      else {
        this.#offers.sendTo(thread);
        recruits++;
      }
    }
    while (this.#waiting.length > 0 && this.#staff.threads.size < this.#attempts) {
      const call = this.#waiting.shift()!;
      try {
        this.#send(call, this.#staff.replaceThread());
      } catch (error) {
        this.#settle(call, { failed: true, value: error });
      }
    }
  }

  #sendAhead(): void {
    const thread = this.#lastTaker;
    const { threads } = this.#staff;
    if (this.#suspensions > 0 || this.#waiting.length > 0 || this.#staff.hasSurplus()) return;
    if (!thread?.alive || !threads.has(thread)) return;

    const depth = Math.min(2 * this.#depth, MAX_OFFERS);
    let room = depth - Math.max(this.#loans.lent, this.#offers.calls.length);
    let bytes = 0;
    this.#loans.lend(({ threadCall: call }) => {
      if (room <= 0 || bytes > MAX_BATCH_BYTES) return false;
      if (call.bytes * threads.size > MAX_BYTES_FOR_ALL_THREADS) return false;
      room--;
      bytes += call.bytes;
      this.#offers.add(call);
      return true;
    });
    if (room === 0) this.#depth = depth;
    this.#refillAt = this.#loans.lent >> 1;
    if (bytes > 0) this.#offers.sendTo(thread);
  }

  #withdraw(): void {
    if (this.#offers.calls.length === 0) return;
    const withdrawn = this.#offers.withdrawAll();
    if (withdrawn.length > 0) this.#depth = Math.max(1, this.#depth >> 1);
    this.#waiting.push(...withdrawn.filter((call) => call.result));
    // Later, so that whoever is recalling can first cancel a call, or retire a thread.
    if (this.#waiting.length > 0) void Promise.resolve().then(() => this.advance());
  }

  #reportIfCaughtUp(): void {
    if (this.#loans.lent === 0) for (const callback of this.#onCaughtUp.splice(0)) callback();
  }

  #send(call: Call, thread: Thread): void {
    const onOutcome = this.#assign(call, thread);
    if (call.keepsBuffers || call.transfer.length === 0)
      return thread.request(call.request, onOutcome);
    // What is moved to a dying thread is gone, so the thread first shows that it is listening.
    const resume = this.suspend();
    thread.request({ type: 'ping' }, (ping) => {
      resume();
      if (ping.failed) return onOutcome(ping);
      call.mayMove = false;
      thread.request(call.request, onOutcome, call.transfer);
    });
  }

  /** Gives the callback for the call's outcome on that thread. */
  #assign(call: Call, thread: Thread): (outcome: Outcome) => void {
    this.#lastTaker = call.thread = thread;
    thread.tasks++;
    thread.uses++;
    call.onThread?.(thread);
    return (outcome) => {
      call.thread = undefined;
      thread.tasks--;
      call.onThread?.(undefined);
      if (outcome.unstarted && call.mayMove) {
        call.mayMove = false;
        if (call.result) this.#waiting.push(call);
      } else {
        this.#settle(call, outcome);
      }
      this.#staff.onAnswer(thread, call);
    };
  }

  #settle(call: Call, outcome: Outcome): void {
    const { result } = call;
    call.mayMove = true;
    call.result = undefined;
    if (!result) return void (call.outcome = outcome);
    call.seat!.isBusy = false;
    this.#attempts--;
    if (outcome.failed) result.reject(outcome.value);
    else result.resolve(outcome.value);
  }
}
