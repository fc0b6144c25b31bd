import { CancelledError, type Deadline, Deadlines, nextTurn } from '@weir/core';
import type { Job } from 'bullmq';
import type { ManualWorker } from './manual-worker.js';
import type { Settings } from './options.js';

/** The claim on one active job. */
export interface Lock {
  readonly job: Job;
  readonly onLost: (error: CancelledError) => void;
  released: boolean;
  /** When Redis will have dropped the lock, unless it confirms a renewal first. */
  expiry: Deadline | undefined;
}

/** Renews all of a source's locks, with one timer and one command, and notices those it loses. */
export class Locks {
  readonly #worker: ManualWorker;
  readonly #settings: Settings;
  readonly #deadlines = new Deadlines(false);
  readonly #held = new Map<string, Lock>();
  #renewal: Deadline | undefined;
  #renewing = false;

  constructor(worker: ManualWorker, settings: Settings) {
    this.#worker = worker;
    this.#settings = settings;
    if (!settings.skipLockRenewal) this.#scheduleRenewal();
  }

  keep(job: Job, onLost: Lock['onLost']): Lock {
    const earlier = this.#held.get(job.id!);
    if (earlier) this.#lose(earlier, 'the job has been handed out again');
    const lock: Lock = { job, onLost, released: false, expiry: undefined };
    this.#held.set(job.id!, lock);
    if (!this.#settings.skipLockRenewal) this.#resetExpiry(lock);
    return lock;
  }

  release(lock: Lock): void {
    lock.released = true;
    this.#deadlines.cancel(lock.expiry);
    if (this.#held.get(lock.job.id!) === lock) this.#held.delete(lock.job.id!);
  }

  close(): void {
    this.#deadlines.cancel(this.#renewal);
  }

  #scheduleRenewal(): void {
    // Twice in each `lockRenewTime`, so that a late turn of the event loop loses nothing.
    this.#renewal = this.#deadlines.set(this.#settings.lockRenewTime / 2, () => {
      this.#scheduleRenewal();
      if (this.#held.size > 0 && !this.#renewing) void this.#renew([...this.#held.values()]);
    });
  }

  async #renew(locks: Lock[]): Promise<void> {
    this.#renewing = true;
    try {
      const ids = locks.map(({ job }) => job.id!);
      const tokens = locks.map(({ job }) => job.token!);
      const { lockDuration } = this.#settings;
      const lost = new Set(await this.#worker.extendJobLocks(ids, tokens, lockDuration));
      for (const lock of locks) {
        if (lost.has(lock.job.id!)) this.#lose(lock, 'it has expired or been removed');
        else if (!lock.released) this.#resetExpiry(lock);
      }
    } catch (error) {
      this.#worker.report(error);
    }
    this.#renewing = false;
  }

  #resetExpiry(lock: Lock): void {
    this.#deadlines.cancel(lock.expiry);
    lock.expiry = this.#deadlines.set(this.#settings.lockDuration, this.#expire, lock);
  }

  readonly #expire = (lock: Lock): void => {
    this.#lose(lock, `it was not renewed within lockDuration (${this.#settings.lockDuration} ms)`);
  };

  /**
   * Waits a turn, for replies that have already arrived: a renewal behind a blocked event loop, or
   * the `moveToDelayed` of a handler that is about to end.
   */
  #lose(lock: Lock, why: string): void {
    const { expiry } = lock;
    nextTurn(() => {
      if (lock.released || lock.expiry !== expiry) return;
      this.release(lock);
      lock.onLost(new CancelledError(`Lost the lock on job ${lock.job.id}: ${why}`));
    });
  }
}
