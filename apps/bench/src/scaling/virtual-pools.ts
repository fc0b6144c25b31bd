import { resetClock } from '@weir/core';
import { mapSettled, Pool, type ScalingPolicy } from '@weir/pool';
import { randomFrom } from './distributions.js';
import {
  type Client,
  type PhaseResult,
  type Scenario,
  stage,
  type Surroundings,
} from './scenario.js';
import { Timeline } from './timeline.js';

/**
 * Runs a scenario on real `Pool`s, in virtual time. Until it settles the process's clock, timers
 * and `Math.random` are the simulation's, so run nothing else beside it.
 */
export async function runPools(policy: ScalingPolicy, scenario: Scenario): Promise<PhaseResult[]> {
  const timeline = new Timeline();
  const restore = takeOverTime(timeline, scenario.seed);
  try {
    const results = stage(scenario, policy, timeline, (around) => new PoolClient(around));
    while (results.length < scenario.phases.length) {
      timeline.step();
      // A tick asked for from a promise's reaction comes once no other reaction is left.
      await new Promise((resolve) => process.nextTick(resolve));
    }
    return results;
  } finally {
    restore();
  }
}

class PoolClient implements Client {
  readonly #around: Surroundings;
  readonly #pool: Pool;
  #feeding = false;
  queued = 0;

  constructor(around: Surroundings) {
    const { maxWorkers = 500, retry = 0, runTimeout } = around.scenario;
    // A pool reads the time of day only as it is made.
    Date.now = () => around.timeOrigin + around.timeline.now;
    this.#around = around;
    this.#pool = new Pool({ maxWorkers, retry, runTimeout, scaling: around.policy });
    this.#pool.on('scale', ({ limit }) => around.onLimit(limit));
    this.#pool.on('succeeded', () => around.onTaskEnd(true));
    this.#pool.on('failed', () => around.onTaskEnd(false));
  }

  get limit(): number {
    return this.#pool.limit;
  }

  offer(queued: number): void {
    this.queued = queued;
    if (!this.#feeding) void mapSettled(this.#tasks(), this.#call, { pool: this.#pool });
  }

  *#tasks(): Generator<void> {
    this.#feeding = true;
    while (this.queued > 0) yield void this.queued--;
    this.#feeding = false;
  }

  readonly #call = (): Promise<void> =>
    new Promise((resolve, reject) =>
      this.#around.service.call((_, failure) => (failure ? reject(failure) : resolve())),
    );
}

/** Returns the function that gives it all back. */
function takeOverTime(timeline: Timeline, seed: number): () => void {
  const set = (action: () => void, delay = 0): object => {
    const timer = { live: true, ref() {}, unref() {} };
    timeline.after(delay, () => timer.live && action());
    return timer;
  };
  const clear = (timer: object): unknown => Object.assign(timer, { live: false });
  const { random } = Math;
  const { now } = Date;
  const real = { performance, setTimeout, clearTimeout, setImmediate, clearImmediate };
  Object.assign(globalThis, {
    performance: { now: () => timeline.now },
    setTimeout: set,
    clearTimeout: clear,
    setImmediate: set,
    clearImmediate: clear,
  });
  Math.random = randomFrom(seed + 0.75);
  resetClock();
  return () => {
    Object.assign(globalThis, real);
    Math.random = random;
    Date.now = now;
    resetClock();
  };
}
