import type { Samples } from './measure.js';
import type { Side, Target, Unit, Workload } from './workload.js';

export interface SideResult {
  name: string;
  role: Side['role'];
  median: number;
  /** The range of the middle half of the turns, as a fraction of the median. */
  spread: number;
  /** This side's cost over the first side's. */
  ratio: number;
}

export interface Verdict {
  target: Target;
  /** The figure that the target bounds. */
  ratio: number;
  met: boolean;
}

export interface Result {
  name: string;
  unit: Unit;
  sides: SideResult[];
  verdicts: Verdict[];
}

export function quantile(values: number[], fraction: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = (sorted.length - 1) * fraction;
  const [below, above] = [sorted[Math.floor(place)]!, sorted[Math.ceil(place)]!];
  return below + (above - below) * (place % 1);
}

export function summarize(workload: Workload, samples: Samples): Result {
  const medianOf = (side: string): number => {
    const costs = samples.get(side);
    if (!costs) throw new Error(`"${workload.name}" has no side "${side}"`);
    return quantile(costs, 0.5);
  };
  const subject = medianOf(workload.sides[0]!.name);
  return {
    name: workload.name,
    unit: workload.unit ?? 'ns',
    sides: workload.sides.map(({ name, role }) => {
      const median = medianOf(name);
      const costs = samples.get(name)!;
      const spread = (quantile(costs, 0.75) - quantile(costs, 0.25)) / median;
      return { name, role, median, spread, ratio: median / subject };
    }),
    verdicts: workload.targets.map((target) => {
      const other = medianOf(target.versus);
      return 'atLeast' in target
        ? { target, ratio: other / subject, met: other / subject >= target.atLeast }
        : { target, ratio: subject / other, met: subject / other <= target.atMost };
    }),
  };
}
