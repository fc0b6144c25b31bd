import { ClosedError, QueueFullError, TimeoutError, watchAbort } from '@weir/core';
import { PriorityQueue } from '@weir/priority-queue';
import type { Engine } from './engine.js';
import { extrasOf, type Job, State } from './job.js';
import type { Line } from './line.js';

/** What a caller does when the queue is full. */
export const enum IfFull {
  /** What `whenFull` says. */
  Policy,
  /** As `Policy`, but it never blocks, and a refusal has no error. */
  Decline,
  /** Blocks, whatever the policy: for callers that keep to a limit of their own. */
  Block,
  /** Gets in anyway, also while the pool drains: for work that is already under way. */
  Enter,
}

/** Stage 1: decides whether a job is accepted, blocked or rejected. */
export class Admission {
  readonly #engine: Engine;
  readonly #blocked = new PriorityQueue<Job>({ agingInterval: Infinity });
  /** The blocked jobs again, less the delayed: one that can start needs no place in the queue. */
  readonly #blockedReady: Line;
  /** Under a drop policy, the queued jobs in the order they would be dropped. */
  readonly #droppable: PriorityQueue<Job> | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#blockedReady = engine.newLine({ agingInterval: Infinity });
    const { whenFull } = engine.settings;
    if (whenFull.startsWith('drop')) {
      const newestFirst = whenFull === 'drop-lowest';
      this.#droppable = new PriorityQueue({ agingInterval: Infinity, newestFirst });
    }
  }

  /** Whether a blocked job lacks nothing but a chance to start. */
  get hasReadyBlocked(): boolean {
    return this.#blockedReady.startable > 0;
  }

  blockedJobs(): Job[] {
    return this.#blocked.toArray();
  }

  /** Throws only for a duplicate id. Any other refusal settles the job. */
  offer(job: Job, ifFull: IfFull): void {
    const engine = this.#engine;
    const { id, signal } = job.settings;
    if (signal?.aborted) return this.#reject(job, signal.reason);
    if (engine.lifecycle.closing && !(ifFull === IfFull.Enter && engine.lifecycle.draining)) {
      return this.#reject(
        job,
        new ClosedError(`${engine.label} is closed`, engine.lifecycle.cause),
      );
    }
    if (id !== undefined) engine.ids.claim(job, id);
    if (signal !== undefined) this.#watch(job, signal);

    if (engine.express.start(job)) return;
    engine.dispatcher.hold();
    if (engine.settings.queueSize === Infinity || ifFull === IfFull.Enter || this.#hasRoom(job)) {
      engine.queue.prepare(job);
      this.#accept(job);
    } else {
      this.#overflow(job, ifFull);
    }
    engine.dispatcher.release();
  }

  /** Lets in one blocked job, if there is room for any. */
  admitBlocked(): boolean {
    if (this.#blocked.size === 0) return false;
    const hasPlace = this.#hasPlace();
    const job = hasPlace ? this.#blocked.peek() : this.#blockedReady.peek();
    if (!job || !(hasPlace || this.#engine.dispatcher.couldStart(job))) return false;
    const { signal } = job.settings;
    if (signal?.aborted) this.#reject(job, signal.reason);
    else {
      this.unblock(job);
      this.#accept(job);
    }
    return true;
  }

  unblock(job: Job): void {
    this.#blocked.remove(job.extras!.admissionEntry!);
    this.#blockedReady.remove(job);
    this.#engine.deadlines.cancel(job.extras!.submitDeadline);
    // Its age counts from when it enters the queue.
    job.entry = job.extras!.admissionEntry = undefined;
  }

  /** A blocked job's `delay` is over. */
  markReady(job: Job): void {
    this.#blockedReady.push(job);
  }

  /** The job has started or settled, so it can no longer be dropped. */
  spare(job: Job): void {
    const entry = this.#droppable && job.extras?.admissionEntry;
    if (entry) this.#droppable.remove(entry);
  }

  reorder(job: Job): void {
    const entry = job.extras?.admissionEntry;
    if (entry) this.#droppable?.setPriority(entry, this.#dropPriority(job));
  }

  #hasRoom(job: Job): boolean {
    const { priority, delay } = job.settings;
    const leads = (head: Job | undefined): boolean => !head || priority > head.settings.priority;
    return (
      (this.#hasPlace() && leads(this.#blocked.peek())) ||
      (delay === 0 && this.#engine.dispatcher.couldStart(job) && leads(this.#blockedReady.peek()))
    );
  }

  #hasPlace(): boolean {
    const { counts, dispatcher, queue, settings } = this.#engine;
    // Jobs that wait only for a worker to be created, or for the next time slice, take no place.
    const starting = Math.min(dispatcher.openings(), queue.line.startable);
    const exempt = Math.max(0, starting - counts.of(State.Requeued));
    return counts.queued - exempt < settings.queueSize;
  }

  #overflow(job: Job, ifFull: IfFull): void {
    const { label, queue, settings } = this.#engine;
    const full = (detail: string): QueueFullError =>
      new QueueFullError(`${label} is full (queueSize: ${settings.queueSize})${detail}`);
    const victim = ifFull === IfFull.Block ? undefined : this.#victimFor(job);

    if (victim) {
      const error = full(', so this task was dropped');
      this.#engine.outcome.record(victim, State.Failed, error);
      queue.prepare(job);
      this.#accept(job);
      this.#engine.outcome.announce(victim, error);
    } else if (ifFull === IfFull.Decline) {
      this.#reject(job, undefined);
    } else if (ifFull === IfFull.Policy && settings.whenFull !== 'wait') {
      this.#reject(job, full(''));
    } else if (ifFull === IfFull.Policy && this.#blocked.size >= settings.maxBlocked) {
      this.#reject(job, full(`, and has reached maxBlocked: ${settings.maxBlocked}`));
    } else if (job.settings.submitTimeout === 0) {
      this.#onSubmitTimeout(job);
    } else {
      this.#block(job);
    }
  }

  #victimFor(job: Job): Job | undefined {
    const victim = this.#droppable?.peek();
    const outranked = victim && this.#dropPriority(victim) > this.#dropPriority(job);
    return outranked || this.#engine.settings.whenFull === 'drop-oldest' ? victim : undefined;
  }

  #dropPriority(job: Job): number {
    return this.#engine.settings.whenFull === 'drop-lowest' ? -job.settings.priority : 0;
  }

  #block(job: Job): void {
    const { counts, deadlines, queue } = this.#engine;
    const extras = extrasOf(job);
    counts.move(job, State.Blocked);
    queue.prepare(job);
    extras.admissionEntry = this.#blocked.push(job, job.settings.priority);
    extras.submitDeadline = deadlines.set(job.settings.submitTimeout, this.#onSubmitTimeout, job);
    if (extras.paused) return;
    this.markReady(job);
    if (job.settings.queueTimeout === 0) queue.expire(job);
  }

  #accept(job: Job): void {
    const { dispatcher, lifecycle, queue } = this.#engine;
    const { queueTimeout, delay } = job.settings;
    const tooLate = queueTimeout === 0 && delay === 0 && !dispatcher.couldStart(job);
    queue.add(job);
    lifecycle.markBusy();
    if (this.#droppable) {
      extrasOf(job).admissionEntry = this.#droppable.push(job, this.#dropPriority(job));
    }
    job.observer?.onAccept?.(job);
    this.#engine.emitForJob('queued', job, {});
    if (tooLate) queue.expire(job);
  }

  #reject(job: Job, error: unknown): void {
    this.#engine.outcome.settle(job, State.Rejected, error);
  }

  #watch(job: Job, signal: AbortSignal): void {
    extrasOf(job).unwatch = watchAbort(signal, (reason) =>
      this.#engine.outcome.settle(job, State.Cancelled, reason),
    );
  }

  readonly #onSubmitTimeout = (job: Job): void => {
    const message = `${this.#engine.label} had no room for the task within its submitTimeout`;
    this.#reject(job, new TimeoutError(`${message} of ${job.settings.submitTimeout} ms`));
  };
}
