import type { Section } from '../harness/section.js';
import { redisMissing } from '../loads/redis.js';
import { markdownTable, textTable, withVersion } from '../report/tables.js';
import { type Load, measureFleet, PROCESSES, type Reading } from './measure.js';
import { SIDES, SLOTS } from './sides.js';

interface Comparison {
  load: Load;
  columns: Record<string, (reading: Reading) => string>;
  /** What was measured, the target, and whether it is met. */
  verdicts(weir: Reading, bottleneck: Reading): [string, string, boolean][];
}

const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
const BUSY = { callers: SLOTS, warmUp: 1000, window: 1000, windows: 3 };
const EMPTY = { ...BUSY, taskTime: 0, warmUp: 500, window: 500 };

const THROUGHPUT: Comparison['columns'] = {
  'Grants/s': ({ grantsPerSecond }) => Math.round(grantsPerSecond).toLocaleString('en'),
  'Redis CPU for a grant': (each) =>
    `${Math.round((each.redisLoad / each.grantsPerSecond) * 1e6)} µs`,
};

const COMPARISONS: Record<string, Comparison> = {
  'Shared slots, tasks of 10 ms': {
    load: { ...BUSY, taskTime: 10 },
    columns: {
      'Slots in use': ({ use }) => percent(use),
      "Poorest process's share": ({ poorest }) => poorest.toFixed(2),
      'Redis CPU': ({ redisLoad }) => percent(redisLoad),
    },
    verdicts: ({ use, poorest }) => [
      [`${percent(use)} in use`, 'at least 92%', use >= 0.92],
      [`${poorest.toFixed(2)} of a fair share`, 'at least 0.9', poorest >= 0.9],
    ],
  },
  'Shared slots, empty tasks': {
    load: EMPTY,
    columns: THROUGHPUT,
    verdicts(weir, bottleneck) {
      const ratio = weir.grantsPerSecond / bottleneck.grantsPerSecond;
      return [[`${ratio.toFixed(1)}× as fast as bottleneck`, 'at least 2×', ratio >= 2]];
    },
  },
  'Shared slots, one caller in each process': {
    load: { ...EMPTY, callers: 1 },
    columns: THROUGHPUT,
    verdicts: () => [],
  },
  'Shared slots, 1,000 waiters and no change': {
    // The window holds one renewal of Weir's default lease.
    load: {
      callers: Math.ceil((1000 + SLOTS) / PROCESSES),
      taskTime: 3_600_000,
      warmUp: 1000,
      window: 3400,
      windows: 1,
    },
    columns: { 'Redis CPU': ({ redisLoad }) => percent(redisLoad) },
    verdicts: ({ redisLoad }) => [
      [`${percent(redisLoad)} of Redis's CPU`, 'at most 1%', redisLoad <= 0.01],
    ],
  },
};

const METHOD = `${PROCESSES} processes share ${SLOTS} slots through one Redis on loopback. Each keeps ${BUSY.callers} callers at work unless a table says otherwise. A figure is the median of ${BUSY.windows} windows, of a second with tasks of 10 ms and of half that with empty ones. The waiters are watched for one window of 3.4 s. Redis CPU is a share of one core.`;

export const fleetSection: Section = {
  name: 'fleet',
  title: 'One limit for four processes',
  cases: Object.keys(COMPARISONS),
  async run(cases, { quick }) {
    const missing = redisMissing();
    if (missing !== undefined) {
      console.log(`\nfleet\n  skipped: ${missing}`);
      return { incomplete: true };
    }
    const tables = [METHOD];
    const ratios: string[][] = [];
    for (const name of cases) {
      const comparison = COMPARISONS[name]!;
      const { load, columns } = comparison;
      const readings: Record<string, Reading> = {};
      for (const side of Object.keys(SIDES)) {
        readings[side] = await measureFleet(side, quick ? { ...load, windows: 1 } : load);
      }
      const headings = [name, ...Object.keys(columns)];
      const rows = Object.entries(readings).map(([side, reading]) => [
        withVersion({ name: side, role: side.startsWith('Weir') ? 'weir' : 'peer' }),
        ...Object.values(columns).map((cell) => cell(reading)),
      ]);
      const figures = headings.map((_, at) => at).slice(1);
      console.log(`\n${textTable([headings, ...rows], figures)}`);
      tables.push(markdownTable(headings, rows, figures));
      for (const [measured, target, met] of comparison.verdicts(
        readings.Weir!,
        readings.bottleneck!,
      )) {
        ratios.push([name, measured, target, met ? 'met' : 'MISSED']);
      }
    }
    return { markdown: tables.join('\n\n'), ratios };
  },
};
