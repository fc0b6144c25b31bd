import type { Scaler, ScalingPolicy, ScalingSample } from '@weir/pool';
import { randomFrom } from './distributions.js';
import { type Conditions, type Reading, Service } from './service.js';
import { Timeline } from './timeline.js';

/** A stretch of steady conditions. Its lengths are in round trips, that is, service times. */
export interface Phase extends Conditions {
  /** Round trips that the policy has to adjust. Default: 100. */
  settle?: number;
  /** Round trips that are then measured. Default: 100. */
  measure?: number;
  /** `tasks` arrive together `every` so many round trips. Default: demand is endless. */
  demand?: { tasks: number; every: number };
}

export interface Scenario {
  phases: Phase[];
  seed: number;
  /** Default: 500. */
  maxWorkers?: number;
  /** Milliseconds until the caller gives up. The service still does the work. Default: none. */
  runTimeout?: number;
}

export interface PhaseResult extends Reading {
  lowestLimit: number;
  highestLimit: number;
}

/** Runs a policy against a service in virtual time, and gives one result for each phase. */
export function simulate(policy: ScalingPolicy, scenario: Scenario): PhaseResult[] {
  const timeline = new Timeline();
  const service = new Service(scenario.phases[0]!, timeline, randomFrom(scenario.seed));
  const pool = new SimulatedPool(policy, scenario, service, timeline);

  return scenario.phases.map((phase) => {
    const { serviceTime, settle = 100, measure = 100, demand } = phase;
    service.change(phase);
    pool.offer(demand ? 0 : Infinity);
    for (let round = 0; demand && round < settle + measure; round += demand.every) {
      timeline.after(round * serviceTime, () => pool.offer(pool.queued + demand.tasks));
    }
    timeline.advance(settle * serviceTime);
    service.read();
    pool.limits = [pool.limit];
    timeline.advance(measure * serviceTime);
    return {
      ...service.read(),
      lowestLimit: Math.min(...pool.limits),
      highestLimit: Math.max(...pool.limits),
    };
  });
}

/** Drives a policy as `Pool` does, without its promises and timers. */
class SimulatedPool {
  readonly #scaler: Scaler;
  readonly #service: Service;
  readonly #timeline: Timeline;
  readonly #maxWorkers: number;
  readonly #runTimeout: number | undefined;
  #running = 0;
  #saturated = false;
  queued = 0;
  limit = 1;
  limits: number[] = [];

  constructor(policy: ScalingPolicy, scenario: Scenario, service: Service, timeline: Timeline) {
    this.#service = service;
    this.#timeline = timeline;
    this.#maxWorkers = scenario.maxWorkers ?? 500;
    this.#runTimeout = scenario.runTimeout;
    this.#scaler = policy({ min: 1, max: this.#maxWorkers });
    this.#apply(this.#scaler.initial);
    this.#scheduleTick();
  }

  offer(queued: number): void {
    this.queued = queued;
    this.#fill();
  }

  #fill(): void {
    for (; this.#running < this.limit && this.queued > 0; this.queued--) this.#start();
    this.#saturated ||= this.#running >= this.limit;
  }

  #start(): void {
    const startedAt = this.#timeline.now;
    let ended = false;
    const end = (outcome: ScalingSample['outcome']): void => {
      if (ended) return;
      ended = true;
      const duration = this.#timeline.now - startedAt;
      const sample = { duration, outcome, running: this.#running--, limit: this.limit };
      this.#apply(this.#scaler.onSample?.(sample));
    };
    this.#running++;
    this.#service.call((reply) => end(reply === 'served' ? 'success' : 'failure'));
    if (this.#runTimeout) this.#timeline.after(this.#runTimeout, () => end('timeout'));
  }

  #scheduleTick(): void {
    this.#timeline.after(this.#scaler.interval ?? 1000, () => {
      const { limit, queued } = this;
      const load = { limit, queued, running: this.#running, saturated: this.#saturated };
      this.#saturated = false;
      this.#apply(this.#scaler.onTick?.(load));
      this.#scheduleTick();
    });
  }

  #apply(wanted: number | void): void {
    const limit = Math.max(1, Math.min(Math.floor(wanted ?? this.limit), this.#maxWorkers));
    if (limit !== this.limit) this.limits.push((this.limit = limit));
    this.#fill();
  }
}
