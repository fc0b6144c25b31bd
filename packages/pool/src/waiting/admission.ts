import type { Deadline, Deadlines } from '@weir/core';
import { type Counts, State } from '../task/counts.js';
import type { Job, Key } from '../task/job.js';
import type { PoolSettings } from '../task/pool-settings.js';
import type { Line, NewLine, Queued } from './line.js';
import { isReady } from './queue.js';

/** A blocked job's place in the line for the queue. The job's own `entry` is in `ready`. */
interface Blocked extends Queued {
  readonly job: Job;
  readonly byPool: boolean;
  readonly deadline: Deadline | undefined;
}

const NO_AGING = { agingInterval: Infinity };

/** Keeps the bounds on the queue, the pool's and each key's, and the jobs that they block. */
export class Admission {
  /** The blocked jobs that are ready: one that can start needs no place in the queue. */
  readonly ready: Line;
  private readonly blocked: Line<Blocked>;
  private readonly records = new Map<Job, Blocked>();
  /** How many are blocked by the pool's queue, and not by their key's. */
  private blockedByPool = 0;

  constructor(
    private readonly settings: PoolSettings,
    private readonly counts: Counts,
    private readonly deadlines: Deadlines,
    newLine: NewLine,
    /** The accepted jobs that are ready. */
    private readonly line: Line,
    /** How many such jobs could start now, if none were in line. */
    private readonly openings: (job: Job | undefined) => number,
    private readonly onSubmitTimeout: (job: Job) => void,
  ) {
    this.ready = newLine(NO_AGING, (key) => key.room);
    this.blocked = newLine(NO_AGING, (key) => Math.max(0, key.queueSize - key.counts.queued));
  }

  blockedJobs(): Job[] {
    return this.blocked.toArray().map(({ job }) => job);
  }

  /** Whether a newcomer may be accepted now. */
  hasRoomFor(job: Job): boolean {
    if (this.poolAdmits(job) && (job.key === undefined || this.keyAdmits(job, job.key)))
      return true;
    return this.couldStart(job) && outranks(job, this.ready.peek());
  }

  /** Whether a newcomer would start without waiting for any other job. */
  couldStart(job: Job): boolean {
    const { line, openings, settings } = this;
    const { key } = job;
    if (!isReady(job) || openings(job) <= line.startable) return false;
    // Each such key gets a job in on a guess, so many of them could grow the queue without end.
    if (key?.isShared && line.size - settings.queueSize >= openings(job)) return false;
    return key === undefined || key.roomFor(job.settings) > (line.laneOf(key)?.size ?? 0);
  }

  /** The key of a newcomer that has no room, if it is the key's queue that keeps it out. */
  fullKeyOf(job: Job): Key | undefined {
    const { key } = job;
    if (key === undefined || this.keyAdmits(job, key)) return undefined;
    // It may only be behind a job of its key that the pool has blocked.
    return this.keyHasPlace(job, key) && !this.poolAdmits(job) ? undefined : key;
  }

  /** The blocked job that can be accepted now, if any. */
  nextToAdmit(): Job | undefined {
    const placed = this.blocked.peek();
    if (placed && this.poolHasPlace()) return placed.job;
    const ready = this.ready.peek();
    return ready && this.couldStart(ready) ? ready : undefined;
  }

  /** What `maxBlocked` bounds: all of a full key's blocked jobs, or else those that the pool blocked. */
  blockedBy(fullKey: Key | undefined): number {
    return fullKey?.counts.blocked ?? this.blockedByPool;
  }

  block(job: Job, byPool: boolean): void {
    const { counts, deadlines, onSubmitTimeout } = this;
    const { settings, key } = job;
    const deadline = deadlines.set(settings.submitTimeout, onSubmitTimeout, job);
    const record = { job, settings, key, entry: undefined, byPool, deadline };
    if (byPool) this.blockedByPool++;
    counts.move(job, State.Blocked);
    this.records.set(job, record);
    this.blocked.push(record);
    if (isReady(job)) this.markReady(job);
  }

  markReady(job: Job): void {
    this.ready.push(job);
    job.key?.touch();
  }

  unblock(job: Job): void {
    const record = this.records.get(job)!;
    this.records.delete(job);
    if (record.byPool) this.blockedByPool--;
    this.blocked.remove(record);
    this.ready.remove(job);
    this.deadlines.cancel(record.deadline);
    // Its age counts from when it enters the queue.
    job.entry = undefined;
  }

  private poolAdmits(job: Job): boolean {
    if (this.settings.queueSize === Infinity) return true;
    return this.poolHasPlace() && outranks(job, this.blocked.peek());
  }

  private poolHasPlace(): boolean {
    const { counts, line, openings, settings } = this;
    if (counts.queued < settings.queueSize) return true;
    return hasPlace(counts, settings.queueSize, Math.min(openings(line.peek()), line.startable));
  }

  private keyAdmits(job: Job, key: Key): boolean {
    if (key.queueSize === Infinity) return true;
    return this.keyHasPlace(job, key) && outranks(job, this.blocked.laneOf(key)?.peek());
  }

  private keyHasPlace(job: Job, key: Key): boolean {
    const { line, openings } = this;
    const startable = Math.min(key.room, line.laneOf(key)?.size ?? 0);
    // The jobs of other keys are taken to have the first claim on the openings.
    const starting = startable && Math.min(startable, openings(job) - line.startable + startable);
    return hasPlace(key.counts, key.queueSize, starting);
  }
}

/** Jobs that are `starting` wait only for a new worker or the next time slice, and take no place. */
function hasPlace(counts: Counts, queueSize: number, starting: number): boolean {
  return counts.queued - Math.max(0, starting - counts.of(State.Requeued)) < queueSize;
}

function outranks(job: Job, head: Queued | undefined): boolean {
  return head === undefined || job.settings.priority > head.settings.priority;
}
