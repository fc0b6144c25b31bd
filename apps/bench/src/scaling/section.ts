import { adaptive } from '@weir/pool';
import type { Section } from '../harness/section.js';
import { textTable } from '../report/tables.js';
import { compare, FIRST_HELD_OUT_SEED, isOnTarget, POLICIES, type Score } from './comparison.js';
import { FAMILIES, type Target } from './families.js';
import { overLoopback } from './loopback.js';
import { againstNginx } from './real/nginx.js';
import { againstPostgres } from './real/postgres.js';
import { locate, Servers } from './real/servers.js';
import type { Phase } from './scenario.js';
import { CHANGES, changes, VARIANTS } from './scenarios.js';
import type { Reading } from './service.js';
import { runPools } from './virtual-pools.js';

type Table = string[][];

const percent = (share: number, digits = 0): string => `${(share * 100).toFixed(digits)}%`;

const FORMATS: Record<keyof Target, (mean: number) => string> = {
  use: percent,
  latency: (mean) => `${mean.toFixed(2)}×`,
  refused: (mean) => `${percent(mean, 1)} refused`,
  poorest: (mean) => `poorest ${percent(mean)}`,
  lost: (mean) => `${Math.ceil(mean)} lost`,
  time: (mean) => `${mean.toFixed(2)}× the time`,
};

/** The mean of each figure that the target names, and how many runs were on it. */
function cell(scores: Partial<Score>[], target: Target): string {
  const means = (Object.keys(target) as (keyof Target)[]).map((key) =>
    FORMATS[key](scores.reduce((sum, score) => sum + score[key]!, 0) / scores.length),
  );
  const met = scores.filter((score) => isOnTarget(score, target)).length;
  return `${means.join(', ')} (${met}/${scores.length})`;
}

async function families(quick: boolean): Promise<Table> {
  const table = [['', ...Object.keys(POLICIES), 'Best fixed limit']];
  for (const [name, family] of Object.entries(FAMILIES)) {
    const columns = await compare(family, quick ? 2 : 8);
    table.push([name, ...columns.map((scores) => cell(scores, family.target))]);
  }
  return table;
}

function changesRow(name: string, phases: Phase[], runs: Reading[][]): string[] {
  const refusing = phases[0]!.backlog === 0;
  const target = refusing ? { use: 0.75, refused: 0.05 } : { use: 0.9, latency: 1.5 };
  return [
    name,
    ...CHANGES.map((_, phase) =>
      cell(
        runs.map((run) => run[phase]!),
        target,
      ),
    ),
  ];
}

async function variants(quick: boolean): Promise<Table> {
  const table = [['', ...CHANGES]];
  for (const [name, phases] of Object.entries(VARIANTS)) {
    const runs: Reading[][] = [];
    while (runs.length < (quick ? 1 : 2)) {
      runs.push(await runPools(adaptive(), { phases, seed: FIRST_HELD_OUT_SEED + runs.length }));
    }
    table.push(changesRow(name, phases, runs));
  }
  return table;
}

async function loopback(): Promise<Table> {
  const rows = Object.entries({ queueing: {}, refusing: { backlog: 0 } }).map(
    async ([name, kind]) => {
      const phases = changes(10, { ...kind, measure: 50 });
      return changesRow(name, phases, [await overLoopback(adaptive(), phases)]);
    },
  );
  return [['', ...CHANGES], ...(await Promise.all(rows))];
}

const needing = (programs: string[], run: (servers: Servers) => Promise<Table>) => async () => {
  const missing = programs.filter((program) => locate(program) === undefined);
  if (missing.length > 0) return [[`skipped: not installed: ${missing.join(', ')}`]];
  const servers = new Servers();
  return run(servers).finally(() => servers.stop());
};

const CASES: Record<string, (quick: boolean) => Promise<Table>> = {
  'adaptive beside other algorithms': families,
  'adaptive on other shapes and sizes': variants,
  'adaptive, HTTP on loopback': loopback,
  'adaptive against nginx': needing(['nginx'], againstNginx),
  'adaptive against PostgreSQL': needing(['initdb', 'postgres', 'pgbouncer'], againstPostgres),
};

const LEGEND =
  'A cell gives the capacity in use, latency over the unloaded latency, and the runs on target.';

/** Its tables belong to docs/scaling.md, so it gives no report for the performance page. */
export const scalingSection: Section = {
  name: 'scaling',
  title: 'Scaling policies',
  cases: Object.keys(CASES),
  async run(cases, { quick = false }) {
    console.log(`\n${LEGEND}`);
    for (const name of cases) {
      console.log(`\n${name}`);
      try {
        console.log(textTable(await CASES[name]!(quick)));
      } catch (error) {
        console.error(`  failed: ${error instanceof Error ? error.message : String(error)}`);
        process.exitCode = 1;
      }
    }
    return undefined;
  },
};
