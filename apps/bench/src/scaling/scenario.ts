import type { ScalingPolicy } from '@weir/pool';
import { randomFrom } from './distributions.js';
import { type Conditions, type Reading, Service } from './service.js';
import type { Timeline } from './timeline.js';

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
  /** A job of so many tasks, measured from its start to its end. It has only one phase. */
  job?: number;
  /** Pools that call the service. Default: 1. */
  pools?: number;
  /** Round trips from the start of one pool to that of the next. Default: 0. */
  stagger?: number;
  /** Each pool's clock is wrong by up to so many milliseconds, either way. Default: 0. */
  clockError?: number;
  /** Default: 500. */
  maxWorkers?: number;
  /** Default: 0. */
  retry?: number;
  /** Milliseconds until the caller gives up. The service still does the work. Default: none. */
  runTimeout?: number;
}

export interface PhaseResult extends Reading {
  /** Milliseconds that were measured. */
  elapsed: number;
  /** Tasks that have failed for good since the scenario began. */
  lost: number;
  /** What the pool that got least done did, over the mean of all pools. */
  poorest: number;
  lowestLimit: number;
  highestLimit: number;
}

/** A pool as a scenario sees it. */
export interface Client {
  readonly limit: number;
  /** Tasks that it has yet to start. */
  readonly queued: number;
  /** Sets `queued`. */
  offer(queued: number): void;
}

/** What a pool is made with. */
export interface Surroundings {
  scenario: Scenario;
  timeline: Timeline;
  service: Service;
  policy: ScalingPolicy;
  /** Added to the timeline's time, it gives the time of day on this pool's machine. */
  timeOrigin: number;
  onLimit(limit: number): void;
  onTaskEnd(succeeded: boolean): void;
}

/** Puts a scenario on a timeline. The list that it returns gains a result as each phase ends. */
export function stage(
  scenario: Scenario,
  policy: ScalingPolicy,
  timeline: Timeline,
  makeClient: (surroundings: Surroundings) => Client,
): PhaseResult[] {
  const { phases, seed, job, pools = 1, stagger = 0, clockError = 0 } = scenario;
  const service = new Service(phases[0]!, timeline, randomFrom(seed));
  const random = randomFrom(seed + 0.5);
  const timeOfDay = 1e9 * random();
  const results: PhaseResult[] = [];
  const served = new Array<number>(pools).fill(0);
  let [ended, lost, measuredFrom, lowestLimit, highestLimit] = [0, 0, 0, Infinity, 0];

  const onLimit = (limit: number): void => {
    lowestLimit = Math.min(lowestLimit, limit);
    highestLimit = Math.max(highestLimit, limit);
  };
  const beginMeasuring = (): void => {
    service.read();
    served.fill(0);
    [measuredFrom, lowestLimit, highestLimit] = [timeline.now, Infinity, 0];
    for (const { limit } of clients) onLimit(limit);
  };
  const endMeasuring = (): void => {
    const elapsed = timeline.now - measuredFrom;
    const poorest = (Math.min(...served) * pools) / served.reduce((sum, count) => sum + count);
    results.push({ ...service.read(), elapsed, lost, poorest, lowestLimit, highestLimit });
  };
  const clients = served.map((_, index) => {
    const onTaskEnd = (succeeded: boolean): void => {
      if (succeeded) served[index]!++;
      else lost++;
      if (++ended === job) endMeasuring();
    };
    const timeOrigin = timeOfDay + clockError * (2 * random() - 1);
    return makeClient({ scenario, timeline, service, policy, timeOrigin, onLimit, onTaskEnd });
  });

  const begin = (phase: Phase | undefined): void => {
    if (!phase) return;
    const { serviceTime, settle = 100, measure = 100, demand } = phase;
    const at = (round: number, action: () => void): void =>
      timeline.after(round * serviceTime, action);
    service.change(phase);
    clients.forEach((client, index) => {
      at(index * stagger, () => client.offer(demand ? 0 : (job ?? Infinity)));
      for (let round = 0; demand && round < settle + measure; round += demand.every) {
        at(round, () => client.offer(client.queued + demand.tasks));
      }
    });
    if (job) return;
    at(settle, beginMeasuring);
    at(settle + measure, () => {
      endMeasuring();
      begin(phases[results.length]);
    });
  };
  begin(phases[0]);
  return results;
}
