import type { Deadline, Deadlines } from '@weir/core';
import { type Counts, State } from '../task/counts.js';
import type { Job, Key } from '../task/job.js';
import type { PoolSettings } from '../task/pool-settings.js';
import { DropList } from './drop-list.js';
import type { Line, NewLine, Queued } from './line.js';
import { isReady } from './queue.js';

interface Uses {
  readonly settings: PoolSettings;
  readonly counts: Counts;
  readonly deadlines: Deadlines;
  readonly newLine: NewLine;
  /** The accepted jobs that are ready. */
  readonly line: Line;
  /** How many such jobs could start now, if none were in line. */
  readonly openings: (job: Job | undefined) => number;
  readonly hasBegun: (job: Job) => boolean;
  readonly onSubmitTimeout: (job: Job) => void;
}

/** A blocked job's place in the line for the queue. The job's own `entry` is in `ready`. */
interface Blocked extends Queued {
  readonly job: Job;
  readonly deadline: Deadline | undefined;
}

const NO_AGING = { agingInterval: Infinity };

/** Keeps the bounds on the queue, the pool's and each key's, and the jobs that they block. */
export class Admission {
  /** The blocked jobs that are ready: one that can start needs no place in the queue. */
  readonly ready: Line;
  private readonly blocked: Line<Blocked>;
  private readonly records = new Map<Job, Blocked>();
  /** Under a drop policy: a list for each bounded key, and the pool's under `this`. */
  private readonly dropLists: WeakMap<object, DropList> | undefined;

  constructor(private readonly uses: Uses) {
    this.ready = uses.newLine(NO_AGING, (key) => key.room);
    this.blocked = uses.newLine(NO_AGING, (key) => Math.max(0, key.queueSize - key.counts.queued));
    this.dropLists = uses.settings.whenFull.startsWith('drop') ? new WeakMap() : undefined;
  }

  blockedJobs(): Job[] {
    return this.blocked.toArray().map(({ job }) => job);
  }

  /** Whether a newcomer may be accepted now. */
  hasRoomFor(job: Job): boolean {
    return (
      (this.poolAdmits(job) && this.keyAdmits(job)) ||
      (this.couldStart(job) && outranks(job, this.ready.peek()))
    );
  }

  /** Whether a newcomer would start without waiting for any other job. */
  couldStart(job: Job): boolean {
    const { line, openings, settings } = this.uses;
    const { key } = job;
    if (!isReady(job) || openings(job) <= line.startable) return false;
    // Each such key gets a job in on a guess, so many of them could grow the queue without end.
    if (key?.isShared && line.size - settings.queueSize >= openings(job)) return false;
    return key === undefined || key.roomFor(job.settings) > (line.laneOf(key)?.size ?? 0);
  }

  /** The key of a newcomer that has no room, if it is the key's queue that is full. */
  fullKeyOf(job: Job): Key | undefined {
    return this.keyAdmits(job) ? undefined : job.key;
  }

  /** The blocked job that can be accepted now, if any. */
  nextToAdmit(): Job | undefined {
    const placed = this.blocked.peek();
    if (placed && this.poolHasPlace()) return placed.job;
    const ready = this.ready.peek();
    return ready && this.couldStart(ready) ? ready : undefined;
  }

  block(job: Job): void {
    const { counts, deadlines, onSubmitTimeout } = this.uses;
    const { settings, key } = job;
    const deadline = deadlines.set(settings.submitTimeout, onSubmitTimeout, job);
    const record = { job, settings, key, entry: undefined, deadline };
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
    this.blocked.remove(record);
    this.ready.remove(job);
    this.uses.deadlines.cancel(record.deadline);
    // Its age counts from when it enters the queue.
    job.entry = undefined;
  }

  /** The queued job that a drop policy gives up for this newcomer. */
  victimFor(job: Job, fullKey: Key | undefined): Job | undefined {
    const list = this.dropLists?.get(fullKey ?? this);
    let victim: Job | undefined;
    while ((victim = list?.victimFor(job)) && this.uses.hasBegun(victim)) list!.remove(victim);
    return victim;
  }

  /** Applies a change to each drop list that the job belongs in. */
  updateDropLists(job: Job, change: 'add' | 'remove' | 'reorder'): void {
    if (this.dropLists === undefined) return;
    for (const owner of job.key && job.key.queueSize < Infinity ? [this, job.key] : [this]) {
      let list = this.dropLists.get(owner);
      list ??= new DropList(this.uses.settings.whenFull as `drop-${'oldest' | 'lowest'}`);
      this.dropLists.set(owner, list);
      list[change](job);
    }
  }

  private poolAdmits(job: Job): boolean {
    if (this.uses.settings.queueSize === Infinity) return true;
    return this.poolHasPlace() && outranks(job, this.blocked.peek());
  }

  private poolHasPlace(): boolean {
    const { counts, line, openings, settings } = this.uses;
    if (counts.queued < settings.queueSize) return true;
    return hasPlace(counts, settings.queueSize, Math.min(openings(line.peek()), line.startable));
  }

  private keyAdmits(job: Job): boolean {
    const { line, openings } = this.uses;
    const { key } = job;
    if (key === undefined || key.queueSize === Infinity) return true;
    const startable = Math.min(key.room, line.laneOf(key)?.size ?? 0);
    // The jobs of other keys are taken to have the first claim on the openings.
    const starting = startable && Math.min(startable, openings(job) - line.startable + startable);
    return (
      hasPlace(key.counts, key.queueSize, starting) &&
      outranks(job, this.blocked.laneOf(key)?.peek())
    );
  }
}

/** Jobs that are `starting` wait only for a new worker or the next time slice, and take no place. */
function hasPlace(counts: Counts, queueSize: number, starting: number): boolean {
  return counts.queued - Math.max(0, starting - counts.of(State.Requeued)) < queueSize;
}

function outranks(job: Job, head: Queued | undefined): boolean {
  return head === undefined || job.settings.priority > head.settings.priority;
}
