import { type Deadlines, now } from '@weir/core';
import { type Counts, State } from '../task/counts.js';
import { extrasOf, type Job } from '../task/job.js';
import type { PoolSettings } from '../task/pool-settings.js';
import type { Steps } from '../task/steps.js';
import type { TurnClock } from '../task/turn-clock.js';
import { type Borrower, LendingLine } from './lending-line.js';
import type { Line, NewLine } from './line.js';
import { Turns } from './turns.js';

interface Uses {
  readonly settings: PoolSettings;
  readonly counts: Counts;
  readonly deadlines: Deadlines;
  readonly steps: Steps;
  readonly clock: TurnClock;
  readonly newLine: NewLine;
  readonly borrower: Borrower | undefined;
  readonly onQueueTimeout: (job: Job) => void;
  /** A job that is still blocked has become ready. */
  readonly onBlockedReady: (job: Job) => void;
}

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
  /** Jobs that are not ready, and so not yet in line. */
  private readonly resting = new Set<Job>();
  private hasPriorities = false;

  constructor(private readonly uses: Uses) {
    const { order, agingInterval, keepOrder } = uses.settings;
    // A cached clock overstates age. That is harmless at one priority; with several, a task could
    // overtake early.
    const time = (): number => Math.floor(this.hasPriorities ? now() : uses.clock.sample());
    const line = uses.newLine(
      order === 'lifo' ? { newestFirst: true } : { agingInterval, now: time },
      (key) => key.room,
      order,
    );
    this.loans = uses.borrower && new LendingLine(line, uses.borrower);
    this.line = this.loans ?? line;
    this.turns = keepOrder ? new Turns() : undefined;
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
    else this.startQueueTimeout(job);
  }

  add(job: Job): void {
    if (isReady(job)) this.enqueue(job, State.Queued);
    else this.rest(job, State.Delayed);
  }

  addForRetry(job: Job, delay: number): void {
    this.rest(job, State.Backoff);
    this.delay(job, delay);
  }

  /** Puts a resting job in line, if it has become ready. */
  wake(job: Job): void {
    if (!isReady(job)) return;
    if (job.state === State.Blocked) this.uses.onBlockedReady(job);
    if (!this.resting.delete(job)) return;
    this.enqueue(job, job.state === State.Delayed ? State.Queued : State.Requeued);
  }

  /** The job has settled and ended, so the next of its key may go. */
  passTurn(job: Job): void {
    const next = this.turns?.leave(job);
    if (next) this.wake(next);
  }

  reorder(job: Job): void {
    this.hasPriorities = true;
    this.line.reorder(job);
    job.key?.touch();
  }

  remove(job: Job, reason: unknown): void {
    if (this.loans?.hasBegun(job)) this.loans.borrower.onStop(job.fn, reason);
    if (!this.resting.delete(job)) this.line.remove(job);
  }

  private enqueue(job: Job, state: State): void {
    this.uses.counts.move(job, state);
    if (job.settings.priority !== 0) this.hasPriorities = true;
    this.line.push(job);
    if (this.uses.settings.timings) extrasOf(job).queuedAt = now();
  }

  private rest(job: Job, state: State): void {
    this.uses.counts.move(job, state);
    this.resting.add(job);
  }

  private delay(job: Job, delay: number): void {
    const extras = extrasOf(job);
    extras.delayed = true;
    extras.delayEnd = this.uses.deadlines.set(delay, this.onDelayEnd, job);
  }

  private readonly onDelayEnd = (job: Job): void =>
    this.uses.steps.run(() => {
      job.extras!.delayed = false;
      if (job.state !== State.Backoff) this.startQueueTimeout(job);
      this.wake(job);
    });

  private startQueueTimeout(job: Job): void {
    const { queueTimeout } = job.settings;
    if (queueTimeout === Infinity) return;
    extrasOf(job).expiry = this.uses.deadlines.set(queueTimeout, this.uses.onQueueTimeout, job);
  }
}
