import { type Deadlines, now } from '@weir/core';
import { type Counts, State } from '../task/counts.js';
import { extrasOf, isInLine, type Job } from '../task/job.js';
import type { PoolSettings } from '../task/pool-settings.js';
import type { Steps } from '../task/steps.js';
import type { TurnClock } from '../task/turn-clock.js';
import { DropLists } from './drop-lists.js';
import { type Borrower, LendingLine } from './lending-line.js';
import type { Line, NewLine } from './line.js';
import { Turns } from './turns.js';

/** Whether only the line and the gates stand between a job and its next attempt. */
export function isReady({ extras, attempt }: Job): boolean {
  return attempt === undefined && (extras === undefined || !(extras.delayed || extras.outOfTurn));
}

/** Holds accepted jobs until they are ready, and then until their turn in the line has come. */
export class Queue {
  readonly line: Line;
  /** The same line, if the pool has a borrower. */
  readonly loans: LendingLine | undefined;
  readonly turns: Turns | undefined;
  readonly dropLists: DropLists | undefined;
  /** Jobs that are not ready, and so not yet in line. */
  private readonly resting = new Set<Job>();
  /** The priority of the first job, and whether any has had another. */
  private firstPriority: number | undefined = undefined;
  private hasPriorities = false;

  constructor(
    private readonly settings: PoolSettings,
    private readonly counts: Counts,
    private readonly deadlines: Deadlines,
    private readonly steps: Steps,
    clock: TurnClock,
    newLine: NewLine,
    borrower: Borrower | undefined,
    private readonly onQueueTimeout: (job: Job) => void,
    /** A job that is still blocked has become ready. */
    private readonly onBlockedReady: (job: Job) => void,
  ) {
    const { order, agingInterval, keepOrder, whenFull } = settings;
    // A cached clock overstates age. That is harmless at one priority; with several, a task could
    // overtake early.
    const time = (): number => Math.floor(this.hasPriorities ? now() : clock.sample());
    const line = newLine(
      order === 'lifo' ? { newestFirst: true } : { agingInterval, now: time },
      (key) => key.room,
      order,
    );
    this.loans = borrower && new LendingLine(line, borrower);
    this.line = this.loans ?? line;
    this.turns = keepOrder ? new Turns() : undefined;
    this.dropLists = whenFull.startsWith('drop')
      ? new DropLists(whenFull === 'drop-lowest', (job) => this.loans?.hasBegun(job) ?? false)
      : undefined;
  }

  /** Next first. */
  jobs(): Job[] {
    const due = (job: Job): number => job.extras!.delayEnd?.key ?? Number.MAX_VALUE;
    return [...this.line.toArray(), ...[...this.resting].sort((a, b) => due(a) - due(b))];
  }

  /** The same, less those that a borrower has begun. */
  unbegunJobs(): Job[] {
    this.loans?.recall();
    return this.jobs().slice(this.loans?.lent);
  }

  /** Starts what counts from the call, whether the job is then accepted or blocked. */
  prepare(job: Job): void {
    this.turns?.enter(job);
    if (job.settings.delay > 0) this.delay(job, job.settings.delay);
    else if (job.settings.queueTimeout !== Infinity) this.startQueueTimeout(job);
  }

  add(job: Job): void {
    if (isReady(job)) this.enqueue(job, State.Queued);
    else this.rest(job, State.Delayed);
    this.dropLists?.add(job);
  }

  /** Takes out the job that `line.peek` gave, for an attempt. */
  take(job: Job): void {
    this.line.take(job);
    this.counts.move(job, State.Running);
    this.dropLists?.remove(job);
  }

  addForRetry(job: Job, delay: number): void {
    this.rest(job, State.Backoff);
    this.delay(job, delay);
  }

  /** Puts a resting job in line, if it has become ready. */
  wake(job: Job): void {
    if (!isReady(job)) return;
    if (job.state === State.Blocked) this.onBlockedReady(job);
    if (!this.resting.delete(job)) return;
    this.enqueue(job, job.state === State.Delayed ? State.Queued : State.Requeued);
  }

  /** The job has settled and ended, so the next of its key may go. */
  passTurn(job: Job): void {
    const next = this.turns?.leave(job);
    if (next) this.wake(next);
  }

  reorder(job: Job): void {
    this.dropLists?.reorder(job);
    if (!isInLine(job)) return;
    this.hasPriorities = true;
    this.line.reorder(job);
    job.key?.touch();
  }

  remove(job: Job, reason: unknown): void {
    if (this.loans?.hasBegun(job)) this.loans.borrower.onStop(job.fn, reason);
    if (!this.resting.delete(job)) this.line.remove(job);
    this.dropLists?.remove(job);
  }

  private enqueue(job: Job, state: State): void {
    this.counts.move(job, state);
    const { priority } = job.settings;
    if (priority !== (this.firstPriority ??= priority)) this.hasPriorities = true;
    this.line.push(job);
    if (this.settings.timings) extrasOf(job).queuedAt = now();
  }

  private rest(job: Job, state: State): void {
    this.counts.move(job, state);
    this.resting.add(job);
  }

  private delay(job: Job, delay: number): void {
    const extras = extrasOf(job);
    extras.delayed = true;
    extras.delayEnd = this.deadlines.set(delay, this.onDelayEnd, job);
  }

  private readonly onDelayEnd = (job: Job): void =>
    this.steps.run(() => {
      job.extras!.delayed = false;
      if (job.state !== State.Backoff) this.startQueueTimeout(job);
      this.wake(job);
    });

  private startQueueTimeout(job: Job): void {
    const { deadlines, onQueueTimeout } = this;
    extrasOf(job).expiry = deadlines.set(job.settings.queueTimeout, onQueueTimeout, job);
  }
}
