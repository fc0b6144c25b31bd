import { type Settled, State } from '../task/counts.js';
import { extrasOf, isSettled, type Job, type Observer } from '../task/job.js';

type Settle = (job: Job, state: Settled, value: unknown) => unknown;

/**
 * `join`: the callers that share one job. Each has a job of its own that never runs, so that its
 * promise, signal and handle work as any task's do, and settling it detaches that caller alone.
 */
export class Callers implements Observer {
  readonly #job: Job;
  readonly #settle: Settle;
  readonly #callers = new Set<Job>();
  /** The observer of a job that was submitted without `join`, and so is its submitter's to cancel. */
  readonly #submitter: Observer | undefined;
  /** Callers that have had the outcome, and wait for the attempt to end. */
  readonly #lingering: (() => void)[] = [];
  /** Set only if someone waits for the end, since a grace period then holds the process open. */
  onEnd?: (job: Job) => void;

  private constructor(job: Job, settle: Settle) {
    this.#job = job;
    this.#settle = settle;
    this.#submitter = job.observer;
    if (job.observer?.onEnd) this.onEnd = this.#end;
  }

  /** Makes `caller` share the outcome of `job`. */
  static add(job: Job, caller: Job, settle: Settle): void {
    if (!(job.observer instanceof Callers)) job.observer = new Callers(job, settle);
    (job.observer as Callers).#add(caller);
  }

  get signal(): AbortSignal | undefined {
    return this.#submitter?.signal;
  }

  onAccept(job: Job): void {
    this.#submitter?.onAccept?.(job);
    for (const caller of this.#callers) accept(caller);
  }

  onStart(job: Job): void {
    for (const caller of [...this.#callers]) caller.observer?.onStart?.(caller);
    this.#submitter?.onStart?.(job);
  }

  onRetry(job: Job): void {
    this.#submitter?.onRetry?.(job);
  }

  onSettle(job: Job, value: unknown): void {
    for (const caller of this.#callers) this.#settle(caller, job.state as Settled, value);
    this.#submitter?.onSettle(job, value);
  }

  #end(job: Job): void {
    for (const end of this.#lingering) end();
    this.#submitter?.onEnd?.(job);
  }

  #add(caller: Job): void {
    const job = this.#job;
    const own = caller.observer;
    extrasOf(caller).joined = job;
    this.#callers.add(caller);
    if (own?.onEnd) this.onEnd = this.#end;
    caller.observer = {
      onAccept: () => own?.onAccept?.(caller),
      onStart: () => own?.onStart?.(caller),
      onSettle: (_, value) => {
        this.#callers.delete(caller);
        const unwanted = this.#callers.size === 0 && job.settings.join && !isSettled(job);
        if (unwanted) this.#settle(job, State.Cancelled, value);
        own?.onSettle(caller, value);
      },
      onEnd: () => {
        const end = (): void => own?.onEnd?.(caller);
        // A settled job keeps its observer until its attempt has ended.
        if (isSettled(job) && job.observer) this.#lingering.push(end);
        else end();
      },
    };
    if (job.state > State.Blocked) accept(caller);
    if (job.state >= State.Running) caller.observer?.onStart?.(caller);
  }
}

function accept(caller: Job): void {
  caller.state = State.Queued;
  caller.observer!.onAccept!(caller);
}
