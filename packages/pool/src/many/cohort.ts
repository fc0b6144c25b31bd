import {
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
import type { TaskFn } from '../api/task.js';
import { IfFull } from '../engine/admission.js';
import { ENGINE, Engine } from '../engine/engine.js';
import { isSettled, type Job, type Observer, State } from '../engine/job.js';
import type { TaskGroupOptions } from './options.js';

export const COHORT_KEYS = ['concurrency', 'pool', 'signal', 'whenFailed'];
export const COHORT_ALIASES = { maxWorkers: 'concurrency', stopOnError: 'whenFailed' };

export interface Work {
  readonly fn: TaskFn<unknown, unknown>;
  readonly index: number;
}

/** How a cohort reports to the map or group that it works for. */
export interface CohortOwner {
  onStart?(index: number): void;
  onResult(index: number, succeeded: boolean, value: unknown): void;
  /** Takes a success, and gives the next function and its index if one can start in its place. */
  carryOn?(index: number, value: unknown): Work | undefined;
  /** There may be room for more, or nothing left to wait for. */
  onChange(): void;
}

class Member extends OrderedNode implements Observer {
  readonly cohort: Cohort;
  readonly job: Job;
  /** Unset once its result has been reported, unless it has carried on with another. */
  index: number | undefined;
  started = false;

  constructor(cohort: Cohort, job: Job, index: number) {
    super(0, index);
    this.cohort = cohort;
    this.job = job;
    this.index = index;
  }

  get signal(): AbortSignal | undefined {
    return this.cohort.signal;
  }

  onStart(): void {
    this.cohort.onStart(this);
  }

  carryOn(value: unknown): Work['fn'] | undefined {
    return this.cohort.carryOn(this, value);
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
  readonly engine: Engine;
  /** Aborted once nothing more may start. Its reason is what the whole rejects with. */
  readonly stopped = new LazySignal();
  /** Members that have not started. */
  unstarted = 0;
  readonly #owner: CohortOwner;
  readonly #concurrency: number | undefined;
  /** The caller's. */
  readonly signal: AbortSignal | undefined;
  readonly #continues: boolean;
  readonly #ownsPool: boolean;
  readonly #members = new OrderedList<Member>();
  readonly #failures: { index: number; error: unknown }[] = [];
  #unwatch: Unwatch | undefined;
  #cancelled = false;

  constructor(owner: CohortOwner, options: TaskGroupOptions<unknown>) {
    const { pool, whenFailed = 'abort' } = options;
    this.#owner = owner;
    this.#concurrency = optional(checkLimit, 'concurrency', options.concurrency, 1);
    this.signal = optional(checkSignal, 'signal', options.signal);
    this.#continues = checkChoice('whenFailed', whenFailed, ['abort', 'continue']) === 'continue';
    // With no idle timeout, a pool of its own sets no timer, and need not be closed.
    const engine =
      pool === undefined
        ? new Engine({ maxWorkers: this.#concurrency, idleTimeout: Infinity })
        : (pool as { [ENGINE]?: Engine } | null)?.[ENGINE];
    if (!engine) throw invalid('pool', 'a Pool from this version of @weir/pool', pool);
    this.engine = engine;
    this.#ownsPool = pool === undefined;
  }

  get concurrency(): number {
    return this.#concurrency ?? this.engine.maxWorkers;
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
    return { error: new AggregateError(errors, `${errors.length} of the tasks failed`) };
  }

  /** Follows the caller's signal until `unwatch`. */
  watch(): void {
    if (this.signal?.aborted) this.abort(this.signal.reason);
    else this.#unwatch ??= watchAbort(this.signal, (reason) => this.abort(reason));
  }

  unwatch(): void {
    this.#unwatch?.();
    this.#unwatch = undefined;
  }

  launch(job: Job, index: number): void {
    const member = new Member(this, job, index);
    job.observer = member;
    if (this.size === 0 && this.#concurrency === undefined)
      this.engine.sizeFollowers.add(this.#owner);
    this.#members.add(member);
    this.unstarted++;
    try {
      this.engine.admission.offer(job, IfFull.Block);
    } catch (duplicateId) {
      this.engine.outcome.settle(job, State.Rejected, duplicateId);
    }
  }

  /** Starts nothing more, and cancels the members. */
  abort(reason: unknown): void {
    const { dispatcher, outcome } = this.engine;
    dispatcher.hold();
    this.#cancelled = true;
    this.stopped.abort(reason);
    const jobs = nodesOf(this.#members).map(({ job }) => job);
    outcome.settleAll(
      jobs.filter((job) => !isSettled(job)),
      State.Cancelled,
      reason,
    );
    this.#owner.onChange();
    dispatcher.release();
  }

  /** Applies `whenFailed`. */
  fail(index: number, error: unknown): void {
    const { aborted, reason } = this.stopped;
    // A closing pool stops the cohort but leaves it its members, which a failure must still cancel.
    if (this.#cancelled || (aborted && error === reason)) return;
    if (this.#continues) this.#failures.push({ index, error });
    else this.abort(error);
  }

  onStart(member: Member): void {
    if (this.#leaveLine(member)) this.#owner.onChange();
  }

  carryOn(member: Member, value: unknown): Work['fn'] | undefined {
    if (!this.#ownsPool || !this.#owner.carryOn) return undefined;
    const index = member.index!;
    member.index = undefined;
    const next = this.#owner.carryOn(index, value);
    member.index = next?.index;
    return next?.fn;
  }

  onSettle(member: Member, value: unknown): void {
    const { index, job } = member;
    const { state } = job;
    this.#leaveLine(member);
    if (index === undefined) return;
    // The pool may notice the abort before this cohort's own watch does.
    if (this.signal?.aborted && !this.stopped.aborted) this.abort(this.signal.reason);
    if (state === State.Succeeded) return this.#owner.onResult(index, true, value);
    // A closing pool will take no more, and its mode decides the fate of those that it has.
    const closed =
      state !== State.Failed && this.engine.lifecycle.closing && value instanceof ClosedError;
    if (closed) this.stopped.abort(value);
    this.#owner.onResult(index, false, value);
    if (!closed) this.fail(index, value);
  }

  onEnd(member: Member): void {
    this.#members.remove(member);
    if (this.size === 0) this.engine.sizeFollowers.delete(this.#owner);
    this.#owner.onChange();
  }

  #leaveLine(member: Member): boolean {
    if (member.started) return false;
    member.started = true;
    this.unstarted--;
    this.#owner.onStart?.(member.order);
    return true;
  }
}
