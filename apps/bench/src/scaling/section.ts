import { adaptive, aimd, doubling, type ScalingPolicy, stepwise } from '@weir/pool';
import type { Section } from '../harness/section.js';
import { textTable } from '../report/tables.js';
import { type Distribution, distributions } from './distributions.js';
import { overLoopback } from './loopback.js';
import { CHANGES, changes } from './scenarios.js';
import type { Reading } from './service.js';
import { type Phase, simulate } from './simulation.js';

/** A name, and for each run one reading of each change. */
type Row = [string, Reading[][]];

const REFUSING = { backlog: 0, refusalTime: 1 };

const fixed =
  (initial: number): ScalingPolicy =>
  () => ({ initial });

const POLICIES = {
  adaptive: adaptive(),
  aimd: aimd(),
  stepwise: stepwise(),
  doubling: doubling(),
  'fixed at 16': fixed(16),
  'fixed at 60': fixed(60),
  'fixed at 200': fixed(200),
};

const runs = (policy: ScalingPolicy, phases: Phase[], seeds: number): Reading[][] =>
  Array.from({ length: seeds }, (_, seed) => simulate(policy, { phases, seed }));

// The gaps between policies dwarf the gaps between seeds, and those that flood are slow to simulate.
const everyPolicy = (phases: Phase[]): Row[] =>
  Object.entries(POLICIES).map(([name, policy]) => [name, runs(policy, phases, 2)]);

const VARIANTS: Record<string, Phase[]> = {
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
  refusing: changes(20, REFUSING),
};

const COMPARISONS: Record<string, (seeds: number) => Row[] | Promise<Row[]>> = {
  'scaling policies, queueing service': () => everyPolicy(changes(20)),
  'scaling policies, refusing service': () => everyPolicy(changes(20, REFUSING)),
  'adaptive, other services': (seeds) =>
    Object.entries(VARIANTS).map(([name, phases]) => [name, runs(adaptive(), phases, seeds)]),
  'adaptive, HTTP on loopback': () =>
    Promise.all(
      Object.entries({ queueing: {}, refusing: { backlog: 0 } }).map(
        async ([name, kind]): Promise<Row> => {
          const phases = changes(10, { ...kind, measure: 50 });
          return [name, [await overLoopback(adaptive(), phases)]];
        },
      ),
    ),
};

const percent = (share: number): string => `${Math.round(share * 100)}%`;

function meanCell(readings: Reading[]): string {
  const mean = (key: keyof Reading): number =>
    readings.reduce((sum, reading) => sum + reading[key], 0) / readings.length;
  const refused = mean('refused');
  const cost =
    refused > 0 ? `${(refused * 100).toFixed(1)}% refused` : `${mean('latency').toFixed(2)}×`;
  return `${percent(mean('use'))}, ${cost}`;
}

const isOnTarget = ({ use, latency, refused }: Reading): boolean =>
  refused > 0 ? use >= 0.75 && refused <= 0.05 : use >= 0.9 && latency <= 1.5;

function cells(name: string, results: Reading[][]): string[] {
  const all = results.flat();
  const means = CHANGES.map((_, phase) => meanCell(results.map((run) => run[phase]!)));
  return [name, ...means, `${all.filter(isOnTarget).length} of ${all.length}`];
}

const LEGEND =
  'Each cell gives the slots in use, then latency over the unloaded latency, or the calls refused.';

/** Its tables belong to docs/scaling.md, so it gives no report for the performance page. */
export const scalingSection: Section = {
  name: 'scaling',
  title: 'Scaling policies',
  cases: Object.keys(COMPARISONS),
  async run(cases, { quick }) {
    const headings = ['', ...CHANGES, 'On target'];
    console.log(`\n${LEGEND}`);
    for (const name of cases) {
      const rows = (await COMPARISONS[name]!(quick ? 7 : 20)).map((row) => cells(...row));
      console.log(`\n${name}\n${textTable([headings, ...rows])}`);
    }
    return undefined;
  },
};
