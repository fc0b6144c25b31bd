import { noop } from '@weir/core';
import { ErrorCode, type Job, type JobJson, Worker } from 'bullmq';
import { checkBackend, checkVersion } from './compatibility.js';
import type { Settings } from './options.js';
import { toError } from './thrown.js';

/** What one attempt to take a job found. */
export interface Take {
  job: Job | undefined;
  /** Milliseconds until the queue's rate limit allows another job, or 0. */
  limitedFor: number;
  /** When the next delayed job is due, on the wall clock, or 0. */
  nextDueAt: number;
}

/** The entry in Redis that wakes one blocked worker. */
export interface Marker {
  member: string;
  score: number;
}

type TakeReply = [data?: JobJson, id?: string, limitedFor?: number, nextDueAt?: number];

const PUT_BACK_MARKER = {
  numberOfKeys: 1,
  lua: "return redis.call('ZADD', KEYS[1], 'NX', ARGV[1], ARGV[2])",
};

const UNCOUNT_START = {
  numberOfKeys: 2,
  lua: "if redis.call('GET', KEYS[2]) == ARGV[1] then redis.call('HSET', KEYS[1], 'ats', ARGV[2]) end",
};

/** The marker that says a job is waiting now. */
const JOB_WAITING: Marker = { member: '0', score: 0 };

/**
 * A BullMQ worker with no processor, and the two halves of `getNextJob` apart. Whole, it takes a
 * job after a wait that cannot be called off, and does not say how long a rate limit lasts.
 */
export class ManualWorker extends Worker {
  #takes = 0;

  constructor(queueName: string, settings: Settings) {
    checkVersion();
    super(queueName, null, settings);
    try {
      checkBackend(this.backend);
    } catch (error) {
      this.on('error', noop).close(true).catch(noop);
      throw error;
    }
  }

  /** For a failure that no call is waiting on. */
  readonly report = (error: unknown): void => void this.emit('error', error as Error);

  /** Locks the next job, if one may start now. Never blocks. */
  async take(): Promise<Take> {
    const token = `${this.id}:${this.#takes++}`;
    return this.#read(await this.backend.moveToActive(token, this.opts.name), token);
  }

  /** Completes a job and, if asked, takes the next with the same command. */
  async complete(job: Job, result: unknown, takeNext: boolean): Promise<Take> {
    let reply: unknown;
    try {
      reply = await job.moveToCompleted(result, job.token!, takeNext);
    } catch (error) {
      if (cannotComplete(error, result)) await this.fail(job, error);
      throw error;
    }
    return this.#read(reply ?? [], job.token!);
  }

  /** Uses one of the job's attempts. */
  async fail(job: Job, thrown: unknown): Promise<void> {
    const error = toError(thrown);
    await job.moveToFailed(error, job.token!, false);
    this.emit('failed', job, error, 'active');
  }

  /** Puts a job at the head of the queue, with no attempt used, and no start unless it ran. */
  async requeue(job: Job, started: boolean): Promise<void> {
    // First, while the job is still locked.
    if (!started) this.#uncountStart(job).catch(this.report);
    await job.moveToWait(job.token);
    // BullMQ wakes another worker only for a job that has no priority.
    if (job.priority > 0) await this.putBack(JOB_WAITING);
  }

  /** Blocks until there may be a job. Takes none. */
  async waitForMarker(nextDueAt: number): Promise<Marker | null> {
    const seconds = Math.max(this.getBlockTimeout(nextDueAt), this.minimumBlockTimeout);
    try {
      return await this.backend.waitForJob(seconds);
    } catch (error) {
      // BullMQ drops a blocking connection that is stuck, and can fail to bring it back.
      if (!this.closing) this.backend.reconnectBlocking().catch(noop);
      throw error;
    }
  }

  /** Passes on a wake-up that came too late to use, or other workers would sleep through it. */
  putBack({ member, score }: Marker): Promise<void> {
    return this.#runScript('weirPutBackMarker', PUT_BACK_MARKER, [this.keys.marker, score, member]);
  }

  /** Why a job must fail without running, if it must. */
  refusal(job: Job): string | undefined {
    const { maxStartedAttempts } = this.opts;
    if (job.deferredFailure) return job.deferredFailure;
    if (!maxStartedAttempts || job.attemptsStarted <= maxStartedAttempts) return undefined;
    return `job started more than maxStartedAttempts (${maxStartedAttempts}) times`;
  }

  #uncountStart({ id, token, attemptsStarted }: Job): Promise<void> {
    const key = this.toKey(id!);
    const args = [key, `${key}:lock`, token, attemptsStarted - 1];
    return this.#runScript('weirUncountStart', UNCOUNT_START, args);
  }

  async #runScript(name: string, script: typeof PUT_BACK_MARKER, args: unknown[]): Promise<void> {
    const client = await this.backend.client;
    client.defineCommand(name, script);
    await client.runCommand(name, args);
  }

  async #read(reply: unknown, token: string): Promise<Take> {
    const [data, id, limitedFor = 0, nextDueAt = 0] = reply as TakeReply;
    // This also adds the next job of a scheduler.
    const job = data ? await this.nextJobFromJobData(data, id, token) : undefined;
    return { job, limitedFor, nextDueAt };
  }
}

const CHILD_ERRORS: unknown[] = [ErrorCode.JobPendingChildren, ErrorCode.JobHasFailedChildren];

/** Whether the job is to blame. One that merely lost its connection must not be failed for it. */
function cannotComplete(error: unknown, result: unknown): boolean {
  try {
    JSON.stringify(result);
  } catch {
    return true;
  }
  return CHILD_ERRORS.includes((error as { code?: unknown }).code);
}
