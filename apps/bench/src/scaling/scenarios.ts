import { type Distribution, distributions } from './distributions.js';
import type { Phase } from './scenario.js';

export const CHANGES = ['Cold start', 'Falls to a third', 'Rises sevenfold', 'Twice as slow'];

/** One phase for each of `CHANGES`. `fewest` is the capacity after the fall. */
export function changes(fewest: number, conditions: Partial<Phase> = {}): Phase[] {
  const { serviceTime = 30 } = conditions;
  return [
    { ...conditions, slots: 3 * fewest, serviceTime },
    { ...conditions, slots: fewest, serviceTime },
    { ...conditions, slots: 7 * fewest, serviceTime },
    { ...conditions, slots: 7 * fewest, serviceTime: 2 * serviceTime },
  ];
}

/** The same changes, with one thing different in each. */
export const VARIANTS: Record<string, Phase[]> = {
  ...Object.fromEntries(
    Object.keys(distributions).map((name) => [
      name,
      changes(20, { distribution: name as Distribution }),
    ]),
  ),
  '3, 1, 7 slots': changes(1),
  '6, 2, 14 slots': changes(2),
  '12, 4, 28 slots': changes(4),
  '12, 4, 28 slots, exponential': changes(4, { distribution: 'exponential' }),
  '129, 43, 301 slots': changes(43),
  '1 ms a call': changes(20, { serviceTime: 1 }),
  '5 s a call': changes(20, { serviceTime: 5000 }),
  '5% fail anyway': changes(20, { failureRate: 0.05 }),
  refusing: changes(20, { backlog: 0, refusalTime: 1 }),
};
