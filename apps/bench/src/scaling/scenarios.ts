import type { Phase } from './simulation.js';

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
