import { lognormal, type Random, randomFrom } from './distributions.js';
import type { Quota } from './quota.js';
import type { Phase, Scenario } from './scenario.js';
import { changes } from './scenarios.js';

/** What a run must reach to be on target. `time` is over that of the best fixed limit. */
export type Target = Partial<
  Record<'use' | 'latency' | 'refused' | 'poorest' | 'lost' | 'time', number>
>;

/** A kind of service, whose every size is drawn from a seed. */
export interface Family {
  target: Target;
  /** Phases at the start that only set the scene, and are not judged. Default: 0. */
  prelude?: number;
  draw(between: Between, random: Random): Omit<Scenario, 'seed'>;
}

/** Draws a number whose logarithm is spread evenly. */
type Between = (low: number, high: number) => number;

export function drawScenario(family: Family, seed: number): Scenario {
  const random = randomFrom(seed + 0.25);
  const between: Between = (low, high) => low * (high / low) ** random();
  return { seed, maxWorkers: 1000, ...family.draw(between, random) };
}

function service(between: Between): Phase {
  const serviceTime = between(10, 300);
  return {
    slots: Math.round(between(8, 100)),
    serviceTime,
    distribution: lognormal(between(0.1, 1)),
    refusalTime: serviceTime * between(0.02, 0.2),
  };
}

const fleet = (staggered: boolean, clockError: number): Family => ({
  target: { use: 0.9, latency: 2, poorest: 0.5 },
  draw(between, random) {
    const pools = Math.round(3 + 27 * random());
    const stagger = staggered ? between(2, 20) : 0;
    const slots = Math.round(pools * between(2, 20));
    const phase = { ...service(between), slots, settle: pools * stagger + 200, measure: 200 };
    return { phases: [phase], pools, stagger, clockError };
  },
});

/** `workers` is how many the quota keeps busy. The job takes 60 s or 1,000 calls, if that is more. */
const quota = (kind: Quota['kind'] | 'either', workers: [number, number]): Family => ({
  target: { use: 0.85, refused: 0.05, lost: 0 },
  draw(between, random) {
    const rate = kind === 'either' ? between(1, 20) : between(10, 200);
    const serviceTime = (1000 * between(...workers)) / rate;
    const burst = Math.ceil(rate * between(0.5, 5));
    const hint = random() < 0.5;
    const drawn = kind === 'either' ? (random() < 0.5 ? 'bucket' : 'window') : kind;
    const phase: Phase = {
      ...service(between),
      slots: Infinity,
      serviceTime,
      refusalTime: serviceTime * between(0.02, 0.2),
      quota: { kind: drawn, rate, burst, hint },
    };
    return { phases: [phase], job: Math.round(Math.max(60 * rate, 1000)), retry: 5 };
  },
});

const steady = (
  target: Target,
  vary: (base: Phase, between: Between) => Partial<Phase>,
): Family => ({
  target,
  draw(between) {
    const base = service(between);
    return { phases: [{ ...base, ...vary(base, between) }] };
  },
});

export const FAMILIES: Record<string, Family> = {
  'Capacity and speed change': {
    target: { use: 0.9, latency: 1.5 },
    draw: (between) => ({ phases: changes(Math.round(between(3, 30)), service(between)) }),
  },
  'Fleet, started together': fleet(false, 5),
  'Fleet, started one by one': fleet(true, 5),
  'Fleet, clocks a minute apart': fleet(true, 30_000),
  'Quota, bucket': quota('bucket', [2, 40]),
  'Quota, fixed window': quota('window', [2, 40]),
  'Quota below one worker': quota('either', [0.05, 0.8]),
  'Queue behind a cache': steady({ use: 0.85, latency: 2 }, ({ serviceTime }, between) => ({
    cache: { share: 0.8, time: serviceTime * between(0.01, 0.1) },
  })),
  'Shared CPU behind a network': steady({ use: 0.85, latency: 2 }, (base, between) => ({
    slots: Math.ceil(base.slots / 4),
    contention: 0,
    network: base.serviceTime * between(0.3, 3),
    settle: 300,
    measure: 300,
  })),
  'Throughput peaks, then falls': steady({ use: 0.85, latency: 2 }, (_, between) => ({
    contention: between(0.1, 1),
  })),
  'Half of the calls turn to 404': {
    target: { use: 0.85 },
    prelude: 1,
    draw(between) {
      const before = { ...service(between), measure: 1 };
      const after = { ...before, failureRate: 0.5, failureStatus: 404, settle: 0, measure: 100 };
      return { phases: [before, after] };
    },
  },
  'Just after an outage': {
    target: { use: 0.8 },
    prelude: 2,
    draw(between) {
      const up = { ...service(between), measure: 1 };
      const settle = between(1000, 10_000) / up.serviceTime;
      const failing = { failureRate: 1, failureStatus: 503, failFast: true, refusalTime: 10 };
      const down = { ...up, ...failing, settle };
      return { phases: [up, down, { ...up, settle: 0, measure: 30 }] };
    },
  },
  'Job of a few hundred calls': {
    target: { time: 2 },
    draw: (between) => ({ phases: [service(between)], job: Math.round(between(200, 600)) }),
  },
  'Job of a few thousand slow calls': {
    target: { time: 1.75 },
    draw(between) {
      const slow = { serviceTime: between(500, 5000), distribution: lognormal(between(0.7, 1.2)) };
      const phase = { ...service(between), ...slow, slots: Math.round(between(20, 200)) };
      return { phases: [phase], job: Math.round(between(2000, 5000)) };
    },
  },
};
