import { lehmer, LEHMER_MODULUS } from '../loads/random.js';

export type Random = () => number;

/** Numbers between 0 and 1, both excluded, that depend only on the seed. */
export function randomFrom(seed: number): Random {
  return lehmer(1 + Math.floor(Math.abs(Math.sin(seed + 1)) * (LEHMER_MODULUS - 2)));
}

/** Service times with a mean of 1, whose logarithms have the standard deviation `sigma`. */
export function lognormal(sigma: number): (random: Random) => number {
  return (random) => {
    const normal = Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
    return Math.exp(sigma * normal - sigma ** 2 / 2);
  };
}

/** Shapes of service time, each with a mean of 1. */
export const distributions = {
  constant: () => 1,
  uniform: (random) => 0.5 + random(),
  exponential: (random) => -Math.log(random()),
  lognormal: lognormal(1),
  'wide lognormal': lognormal(1.5),
  // The variance is infinite.
  pareto: (random) => (0.8 / 1.8) * random() ** (-1 / 1.8),
  // One call in ten misses a cache, and takes 11 times as long.
  bimodal: (random) => (random() < 0.1 ? 5.5 : 0.5) * (0.8 + 0.4 * random()),
} satisfies Record<string, (random: Random) => number>;

export type Distribution = keyof typeof distributions;
