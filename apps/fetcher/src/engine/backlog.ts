import { type Permit, Semaphore } from '@weir/semaphore';
import type { Job } from './job.js';
import { SpillFile, type SpillQueue } from './spill-file.js';

/** Reading stops here, so that an endless list cannot fill the disk with waiting jobs. */
const MAX_SPILLED = 1_000_000;

export interface BacklogOptions {
  /** How many jobs may be in memory, and how many of those for one host. */
  places: number;
  placesPerHost: number;
  spillPath: string;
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
  readonly #options: BacklogOptions;
  readonly #places: Semaphore;
  readonly #spill: SpillFile<Job>;
  readonly #lanes = new Map<string, Lane>();
  readonly #runs = new Set<Promise<void>>();
  #wakeReader: (() => void) | undefined;

  constructor(options: BacklogOptions) {
    this.#options = options;
    this.#places = new Semaphore(options.places);
    this.#spill = new SpillFile(options.spillPath);
    options.signal.addEventListener('abort', () => this.#wakeReader?.());
  }

  /** Resolves once there was room for the job. Await each call before the next. */
  async add(job: Job): Promise<void> {
    const { signal } = this.#options;
    while (this.#spill.size >= MAX_SPILLED && !signal.aborted) {
      await new Promise<void>((resolve) => (this.#wakeReader = resolve));
    }
    this.#enter(job, await this.#places.acquire({ signal }));
  }

  /** Waits for every job or, once the signal has aborted, for those in memory. */
  async close(): Promise<void> {
    while (this.#runs.size > 0) await Promise.all(this.#runs);
    this.#spill.close();
  }

  #enter(job: Job, place: Permit): void {
    const lane: Lane = this.#lanes.get(job.origin) ?? { active: 0, spilled: new Map() };
    this.#lanes.set(job.origin, lane);
    if (lane.active < this.#options.placesPerHost) {
      const run: Promise<void> = this.#run(lane, job, place)
        .catch(this.#options.onError)
        .finally(() => this.#runs.delete(run));
      this.#runs.add(run);
    } else {
      place.release();
      lane.spilled.set(job.priority, this.#spill.push(lane.spilled.get(job.priority), job));
    }
  }

  /** Works on a job, then on whatever its host has on disk. */
  async #run(lane: Lane, first: Job, place: Permit): Promise<void> {
    const { signal, work } = this.#options;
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
    const [queue] = [...spilled.values()].sort((a, b) => b.first.rank - a.first.rank);
    if (!queue) return undefined;
    const job = queue.first;
    if (!this.#spill.shift(queue)) spilled.delete(job.priority);
    this.#wakeReader?.();
    return job;
  }
}
