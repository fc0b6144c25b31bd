import { type Permit, Semaphore } from '@weir/semaphore';
import type { Job } from './job.js';
import { SpillQueue } from './spill-queue.js';

/** Reading stops here, so that an endless list cannot fill the disk with waiting jobs. */
const MAX_SPILLED = 1_000_000;

export interface BacklogOptions {
  /** How many jobs may be in memory, and how many of those for one host. */
  places: number;
  placesPerHost: number;
  spillFolder: string;
  signal: AbortSignal;
  /** Resolves to true if the job goes on at another host. */
  work: (job: Job) => Promise<boolean>;
  onError: (error: unknown) => void;
}

/** One host's jobs: how many are in memory, and the rest by priority. */
interface Lane {
  active: number;
  spilled: Map<number, SpillQueue<Job>>;
}

/**
 * Decides which jobs are in memory. What a host has beyond its share waits on disk, so the list can
 * be read past any run of URLs for a slow host.
 */
export class Backlog {
  readonly #places: Semaphore;
  readonly #lanes = new Map<string, Lane>();
  readonly #runs = new Set<Promise<void>>();
  #spilled = 0;
  #wakeReader: (() => void) | undefined;

  constructor(private readonly options: BacklogOptions) {
    this.#places = new Semaphore(options.places);
    options.signal.addEventListener('abort', () => this.#wakeReader?.());
  }

  /** Resolves once there was room for the job. Await each call before the next. */
  async add(job: Job): Promise<void> {
    const { signal } = this.options;
    while (this.#spilled >= MAX_SPILLED && !signal.aborted) {
      await new Promise<void>((resolve) => (this.#wakeReader = resolve));
    }
    this.#enter(job, await this.#places.acquire({ signal }));
  }

  /** Waits for every job or, once the signal has aborted, for those in memory. */
  async close(): Promise<void> {
    while (this.#runs.size > 0) await Promise.all(this.#runs);
  }

  #enter(job: Job, place: Permit): void {
    const lane: Lane = this.#lanes.get(job.origin) ?? { active: 0, spilled: new Map() };
    this.#lanes.set(job.origin, lane);
    if (lane.active < this.options.placesPerHost) {
      const run: Promise<void> = this.#run(lane, job, place)
        .catch(this.options.onError)
        .finally(() => this.#runs.delete(run));
      this.#runs.add(run);
    } else {
      place.release();
      const queue = lane.spilled.get(job.priority) ?? new SpillQueue(this.options.spillFolder);
      lane.spilled.set(job.priority, queue);
      queue.push(job);
      this.#spilled++;
    }
  }

  /** Works on a job, then on whatever its host has on disk. */
  async #run(lane: Lane, first: Job, place: Permit): Promise<void> {
    const { signal, work } = this.options;
    const { origin } = first;
    lane.active++;
    for (let job: Job | undefined = first; job;) {
      if (await work(job)) this.#enter(job, place);
      else place.release();
      job = this.#takeSpilled(lane);
      // Ahead of the reader, whose jobs are newer.
      if (job) place = await this.#places.acquire({ signal, priority: 1 });
    }
    if (--lane.active === 0) this.#lanes.delete(origin);
  }

  #takeSpilled({ spilled }: Lane): Job | undefined {
    const rankOf = (queue: SpillQueue<Job>): number => queue.peek()?.rank ?? -Number.MAX_VALUE;
    const job = [...spilled.values()].sort((a, b) => rankOf(b) - rankOf(a))[0]?.shift();
    if (job) this.#spilled--;
    this.#wakeReader?.();
    return job;
  }
}
