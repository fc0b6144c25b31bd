import { callListener } from './call-listener.js';
import { now } from './clock.js';
import { OrderedList, type OrderedNode } from './ordered-list.js';
import { noop } from './promises.js';
import { TimerHost } from './timer-host.js';
import { Timer } from './timer.js';

/** A pending call, as returned by `Deadlines.set`. Its `key` is the time it is due. */
export interface Deadline extends OrderedNode {
  readonly callback: (argument: unknown) => void;
  readonly argument: unknown;
}

/**
 * Any number of deadlines on one timer. None fires early, or in the turn that set it.
 *
 * If the host drops that timer, the next `set` or `revive` replaces it. Each object keeps its own
 * instance, so that using one does not wake whatever else an earlier test left behind.
 */
export class Deadlines {
  readonly #pending = new OrderedList<Deadline>();
  #timer: Timer | undefined;
  #timerDue = Infinity;
  #holds: boolean;
  #nextOrder = 0;

  /** `holds`: whether a pending deadline keeps the process open. False suits housekeeping. */
  constructor(holds = true) {
    this.#holds = holds;
  }

  /** Calls `callback(argument)` after `delay`. `Infinity` sets nothing. */
  set<A = undefined>(
    delay: number,
    callback: (argument: A) => void,
    argument?: A,
  ): Deadline | undefined {
    return delay === Infinity ? undefined : this.#add(delay, callback, argument);
  }

  #add<A>(delay: number, callback: (argument: A) => void, argument: A | undefined): Deadline {
    const deadline: Deadline = {
      key: now() + delay,
      order: this.#nextOrder++,
      list: undefined,
      previous: 0,
      next: undefined,
      callback: callback as Deadline['callback'],
      argument,
    };
    this.#pending.add(deadline);
    if (deadline.key < this.#timerDue) this.#arm(deadline.key, delay);
    else this.revive();
    return deadline;
  }

  /**
   * A deadline that never comes. workerd ends a request that has no timer or I/O pending, so there a
   * caller needs one while it waits for another request.
   */
  keepRequestAlive(): Deadline | undefined {
    return this.set(Number.MAX_VALUE, noop);
  }

  /** Does nothing for a deadline that has fired or was cancelled. */
  cancel(deadline: Deadline | undefined): void {
    if (deadline !== undefined) this.#remove(deadline);
  }

  #remove(deadline: Deadline): void {
    // While others remain the timer is left alone: an early wake-up costs less than re-arming.
    if (!this.#pending.remove(deadline) || this.#pending.size > 0) return;
    this.#timer?.clear();
    this.#timer = undefined;
    this.#timerDue = Infinity;
  }

  /** Changes whether the deadlines, pending and to come, keep the process open. */
  hold(holds: boolean): void {
    if (holds === this.#holds) return;
    this.#holds = holds;
    this.#timer?.hold(holds);
  }

  /** Call when a new caller comes to depend on a deadline that was set earlier. It is cheap. */
  revive(): void {
    if (TimerHost.anyMayBeGone && this.#timer?.mayBeLost) this.#arm(this.#pending.first()!.key);
  }

  #arm(due: number, delay = due - now()): void {
    // One that may be lost may also be all that wakes another request, so it is left to fire.
    if (this.#timer?.mayBeLost) this.#timer.hold(false);
    else this.#timer?.clear();
    const timer: Timer = new Timer(delay, () => this.#fire(timer));
    if (!this.#holds) timer.hold(false);
    this.#timer = timer;
    this.#timerDue = due;
  }

  #fire(timer: Timer): void {
    if (timer === this.#timer) this.#timer = undefined;
    const time = now();
    const firstNewOrder = this.#nextOrder;
    let next: Deadline | undefined;
    while ((next = this.#pending.first()) && next.key <= time && next.order < firstNewOrder) {
      this.cancel(next);
      callListener(next.callback, next.argument);
    }
    if (next !== undefined && (this.#timer?.mayBeLost ?? true)) this.#arm(next.key);
  }
}
