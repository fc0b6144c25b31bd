import {
  abortReason,
  checkChoice,
  checkLimit,
  checkSignal,
  ClosedError,
  invalid,
  LazySignal,
  nodesOf,
  optional,
  OrderedList,
  OrderedNode,
  type Unwatch,
  watchAbort,
} from '@weir/core';
import { Pool } from '../pool.js';
import { State } from '../task/counts.js';
import { IfFull, type Job, type Observer } from '../task/job.js';
import type { TaskGroupOptions } from './options.js';
import { PORT, type Port } from '../task/port.js';

export const COHORT_KEYS = ['concurrency', 'pool', 'signal', 'whenFailed'];
export const COHORT_ALIASES = { maxWorkers: 'concurrency', stopOnError: 'whenFailed' };

/** How a cohort reports to the map or group that it works for. */
export interface CohortOwner {
  /** Whether it adds members for workers that are free, which other tasks may be the ones to free. */
  readonly fillsSpareWorkers?: boolean;
  onStart?(index: number): void;
  onResult(index: number, succeeded: boolean, value: unknown): void;
  /** There may be room for more, or nothing left to wait for. */
  onChange(): void;
}

class Member extends OrderedNode implements Observer {
  started = false;

  constructor(
    readonly cohort: Cohort,
    readonly job: Job,
    index: number,
  ) {
    super(0, index);
  }

  get signal(): AbortSignal | undefined {
    return this.cohort.signal;
  }

  onStart(): void {
    this.cohort.onStart(this);
  }

  onSettle(_: Job, value: unknown): void {
    this.cohort.onSettle(this, value);
  }

  onEnd(): void {
    this.cohort.onEnd(this);
  }
}

/** Tasks in one pool that share a concurrency limit and a fate: what maps and groups have in common. */
export class Cohort {
  readonly port: Port;
  /** Aborted once nothing more may start. Its reason is what the whole rejects with. */
  readonly stopped = new LazySignal();
  /** Members that have not started. */
  unstarted = 0;
  readonly #owner: CohortOwner;
  readonly #concurrency: number | undefined;
  /** The caller's. */
  readonly signal: AbortSignal | undefined;
  readonly #continues: boolean;
  readonly #members = new OrderedList<Member>();
  readonly #failures: { index: number; error: unknown; ofSource: boolean }[] = [];
  #unwatch: Unwatch | undefined;
  #cancelled = false;

  constructor(owner: CohortOwner, options: TaskGroupOptions<unknown>) {
    const { pool, whenFailed = 'abort' } = options;
    this.#owner = owner;
    this.#concurrency = optional(checkLimit, 'concurrency', options.concurrency, 1);
    this.signal = optional(checkSignal, 'signal', options.signal);
    this.#continues = checkChoice('whenFailed', whenFailed, ['abort', 'continue']) === 'continue';
    const used = pool === undefined ? newPool(this.#concurrency) : pool;
    const port = (used as { [PORT]?: Port } | null)?.[PORT];
    if (!port) throw invalid('pool', 'a Pool from this version of @weir/pool', pool);
    this.port = port;
  }

  get concurrency(): number {
    return this.#concurrency ?? this.port.load.maxWorkers;
  }

  /** Members that are waiting, running or stopping. */
  get size(): number {
    return this.#members.size;
  }

  get hasRoom(): boolean {
    return this.size < this.concurrency && this.mayStart;
  }

  get mayStart(): boolean {
    return !this.stopped.aborted && !this.signal?.aborted;
  }

  /** What the whole rejects with, if anything. */
  get failure(): { error: unknown } | undefined {
    if (this.stopped.aborted) return { error: this.stopped.reason };
    if (this.#failures.length === 0) return undefined;
    const errors = this.#failures.sort((a, b) => a.index - b.index).map(({ error }) => error);
    const tasks = this.#failures.filter(({ ofSource }) => !ofSource).length;
    const ofTasks = `${tasks} of the tasks failed`;
    const ofBoth =
      tasks === 0 ? 'The source of items failed' : `${ofTasks}, and so did their source`;
    return { error: new AggregateError(errors, tasks === errors.length ? ofTasks : ofBoth) };
  }

  /** Follows the caller's signal until `unwatch`. */
  watch(): void {
    if (this.signal?.aborted) this.abort(abortReason(this.signal));
    else this.#unwatch ??= watchAbort(this.signal, (reason) => this.abort(reason));
  }

  unwatch(): void {
    this.#unwatch?.();
    this.#unwatch = undefined;
  }

  launch(job: Job, index: number): void {
    const member = new Member(this, job, index);
    job.observer = member;
    if (this.size === 0) this.#followers()?.add(this.#owner);
    this.#members.add(member);
    this.unstarted++;
    try {
      this.port.offer(job, IfFull.Block);
    } catch (duplicateId) {
      this.port.cancel([job], duplicateId);
    }
  }

  /** Starts nothing more, and cancels the members. */
  abort(reason: unknown): void {
    this.port.step(() => {
      this.#cancelled = true;
      this.stopped.abort(reason);
      const jobs = nodesOf(this.#members).map(({ job }) => job);
      this.port.cancel(jobs, reason);
      this.#owner.onChange();
    });
  }

  /** Applies `whenFailed`. */
  fail(index: number, error: unknown, ofSource = false): void {
    const { aborted, reason } = this.stopped;
    // A closing pool stops the cohort but leaves it its members, which a failure must still cancel.
    if (this.#cancelled || (aborted && error === reason)) return;
    if (this.#continues) this.#failures.push({ index, error, ofSource });
    else this.abort(error);
  }

  onStart(member: Member): void {
    if (this.#leaveLine(member)) this.#owner.onChange();
  }

  onSettle(member: Member, value: unknown): void {
    const { order: index, job } = member;
    const { state } = job;
    this.#leaveLine(member);
    // The pool may notice the abort before this cohort's own watch does.
    if (this.signal?.aborted && !this.stopped.aborted) this.abort(abortReason(this.signal));
    if (state === State.Succeeded) return this.#owner.onResult(index, true, value);
    // A closing pool will take no more, and its mode decides the fate of those that it has.
    const closed =
      state !== State.Failed && this.port.status.closing && value instanceof ClosedError;
    if (closed) this.stopped.abort(value);
    this.#owner.onResult(index, false, value);
    if (!closed) this.fail(index, value);
  }

  onEnd(member: Member): void {
    this.#members.remove(member);
    if (this.size === 0) this.#followers()?.delete(this.#owner);
    this.#owner.onChange();
  }

  /** Where the owner hears of the pool's changes, while it has members. */
  #followers(): Port['sizeFollowers'] | undefined {
    if (this.#owner.fillsSpareWorkers) return this.port.roundFollowers;
    return this.#concurrency === undefined ? this.port.sizeFollowers : undefined;
  }

  #leaveLine(member: Member): boolean {
    if (member.started) return false;
    member.started = true;
    this.unstarted--;
    this.#owner.onStart?.(member.order);
    return true;
  }
}

/** With no idle timeout, a pool sets no timer, and need not be closed. */
function newPool(maxWorkers: number | undefined): Pool {
  return new Pool({ maxWorkers, idleTimeout: Infinity });
}
