/** What a batch of attempts met. Latency and throughput are logarithms, so differences are ratios. */
export interface Measurement {
  /** The mean number of workers in use. */
  load: number;
  latency: number;
  throughput: number;
  /** The variance of both. */
  noise: number;
}

/** Below this many milliseconds a duration says more about the clock than about the task. */
const SHORTEST_DURATION = 0.001;
/** The bounds of the jitter. */
const MOST_JITTER = 0.02;
const LEAST_JITTER = 0.0009;
/** How far the jitter moves towards what one batch shows. */
const JITTER_WEIGHT = 0.15;
/** About the most that one batch can show, so that a real change does not pass for jitter. */
const JITTER_CAP = 0.04;
/** The share of the workers' time that a batch's attempts must account for. */
const FINISHED_SHARE = 0.65;
/** Samples that the scatter is averaged over, and the most of them that one batch may count for. */
const SCATTER_MEMORY = 100;
const SCATTER_WEIGHT = 30;

/**
 * Turns attempts into measurements. It averages the square roots of durations: a plain mean is ruled
 * by the rare slow call, and a median or a minimum misses a queue that only some calls wait in.
 */
export class LatencyMeter {
  /** Attempts in the batch. */
  count = 0;
  /** The variance that one attempt brings to a measurement: about 1 for exponential durations. */
  scatter = 0.8;
  /** The milliseconds that a change takes to show. It leans towards the slow calls, which show last. */
  roundTrip = 0;
  /**
   * The variance from pauses and busy neighbours, which move whole batches however large. It is
   * left out of a measurement's noise, where it would hide the dips of other clients.
   */
  jitter = LEAST_JITTER;
  #previous: Measurement | undefined;
  #scatterWeight = 2;
  #toSkip = 0;
  #startsAt = -Infinity;
  #lastAt = 0;
  // Sums over the batch, of durations to the powers 0.5, 1 and 1.5, and of the load.
  #roots = 0;
  #time = 0;
  #leaning = 0;
  #load = 0;
  /** Attempts that `#load` includes. */
  #loaded = 0;
  /** The time that workers have spent during the batch, on finished and unfinished attempts. */
  #spent = 0;

  add(duration: number, running: number, now: number): void {
    if (this.#toSkip-- > 0) this.#startsAt = Math.max(this.#startsAt, now);
    else if (now >= this.#startsAt) {
      const time = Math.max(duration, SHORTEST_DURATION);
      const root = Math.sqrt(time);
      this.count++;
      this.#roots += root;
      this.#time += time;
      this.#leaning += time * root;
      this.#spent += running * Math.min(time, now - this.#lastAt);
    }
    this.#lastAt = now;
  }

  /** Says how many workers were in use for the attempts that were added since the last call. */
  setLoad(load: number): void {
    this.#load += load * (this.count - this.#loaded);
    this.#loaded = this.count;
  }

  /** The share of the workers' time that went on attempts which have ended. */
  get finishedShare(): number {
    return this.#time / this.#spent;
  }

  /** False while the batch may hold only the quick calls, with the slow ones still under way. */
  isRepresentative(now: number): boolean {
    return now >= this.#startsAt + this.roundTrip && this.finishedShare >= FINISHED_SHARE;
  }

  measure(): Measurement {
    const load = this.#load / this.count;
    const latency = 2 * Math.log(this.#roots / this.count);
    // A handful of calls may well miss the slow ones altogether, so it counts for less.
    const noise = (this.#pooledScatter() / this.count) * (1 + 3 / this.count) + LEAST_JITTER;
    return { load, latency, throughput: Math.log(load) - latency, noise };
  }

  /** Takes the batch's scatter, jitter and round trip into the lasting ones. */
  learn(): void {
    const { count } = this;
    this.#learnJitter(this.measure());
    this.scatter = this.#pooledScatter();
    this.#scatterWeight = Math.min(this.#scatterWeight + this.#batchWeight(), SCATTER_MEMORY);
    const seen = this.#leaning / this.#roots;
    const trust = count / (count + 18 * this.scatter);
    this.roundTrip = this.roundTrip > 0 ? this.roundTrip * (seen / this.roundTrip) ** trust : seen;
  }

  /** Begins a batch, once `skip` attempts have ended and the time is `startsAt`. */
  restart(skip: number, startsAt: number): void {
    this.#toSkip = skip;
    this.#startsAt = startsAt;
    this.count = this.#roots = this.#time = this.#leaning = 0;
    this.#load = this.#loaded = this.#spent = 0;
  }

  /** A queue moves latency the way that load moved, and about as far at most. The rest is noise. */
  #learnJitter(current: Measurement): void {
    const previous = this.#previous ?? current;
    this.#previous = current;
    const load = Math.log(current.load / previous.load);
    const move = current.latency - previous.latency;
    const stray = Math.max(move - Math.max(load, 0), Math.min(load, 0) - move, 0);
    const sampling = current.noise + previous.noise - 2 * LEAST_JITTER;
    const seen = Math.min(stray ** 2 - sampling, JITTER_CAP + 2 * this.jitter);
    this.jitter = Math.max(
      LEAST_JITTER,
      Math.min(MOST_JITTER, this.jitter + JITTER_WEIGHT * (seen - this.jitter)),
    );
  }

  #batchWeight(): number {
    return Math.min(this.count - 1, SCATTER_WEIGHT);
  }

  #pooledScatter(): number {
    const { count } = this;
    if (count < 2) return this.scatter;
    const seen = (4 * Math.max(0, (this.#time * count) / this.#roots ** 2 - 1)) / (1 - 1 / count);
    const weight = this.#batchWeight();
    return this.scatter + ((seen - this.scatter) * weight) / (weight + this.#scatterWeight);
  }
}
