import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Result, SideResult, Verdict } from '../harness/summarize.js';
import type { Unit } from '../harness/workload.js';

export const RATIO_HEADINGS = ['Workload', 'Measured', 'Target', 'Verdict'];

export const formatCost = (cost: number, unit: Unit): string =>
  `${Math.round(cost).toLocaleString('en-US')} ${unit}`;

/** Lines of padded columns. Those whose indexes are in `right` are aligned to the right. */
export function textTable(rows: string[][], right: number[] = []): string {
  const pad = (cell: string, column: number): string => {
    const width = Math.max(...rows.map((row) => row[column]?.length ?? 0));
    return right.includes(column) ? cell.padStart(width) : cell.padEnd(width);
  };
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd()).join('\n');
}

export function markdownTable(headings: string[], rows: string[][], right: number[] = []): string {
  const rule = headings.map((_, column) => (right.includes(column) ? '--:' : '---'));
  return [headings, rule, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

export function withVersion({ name, role }: Pick<SideResult, 'name' | 'role'>): string {
  if (role !== 'peer') return name;
  // Not resolved directly, because a package's exports may hide its manifest.
  const manifest = createRequire(import.meta.url)
    .resolve.paths(name)
    ?.map((folder) => join(folder, name, 'package.json'))
    .find(existsSync);
  if (!manifest) return name;
  return `${name} ${(JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version}`;
}

function sideRows({ sides, unit }: Result): string[][] {
  return sides.map((side, index) => [
    withVersion(side),
    formatCost(side.median, unit),
    `${Math.round(side.spread * 100)}%`,
    index === 0 ? '' : `${side.ratio.toFixed(2)}×`,
    side.role === 'peer' && side.ratio < 1 ? 'beats Weir' : '',
  ]);
}

function verdictCells({ target, ratio, met }: Verdict): string[] {
  // Rounded against Weir, so that a near miss never prints as the target itself.
  const [round, wording, bound] =
    'atLeast' in target
      ? [Math.floor, `as fast as ${target.versus}`, `at least ${target.atLeast}×`]
      : [Math.ceil, `the cost of ${target.versus}`, `at most ${target.atMost}×`];
  const hundredths = round(Number((ratio * 100).toFixed(9)));
  return [`${(hundredths / 100).toFixed(2)}× ${wording}`, bound, met ? 'met' : 'MISSED'];
}

export const ratioRows = ({ name, verdicts }: Result): string[][] =>
  verdicts.map((verdict) => [name, ...verdictCells(verdict)]);

export function resultText(result: Result): string {
  const verdicts = result.verdicts
    .map(verdictCells)
    .map(([measured, bound, verdict]) => `  ${verdict}: ${measured} (target: ${bound})`);
  const rows = [['', 'per op', 'spread', 'ratio'], ...sideRows(result)];
  return [textTable(rows, [1, 2, 3]), ...verdicts].join('\n');
}

export const FIGURE_HEADINGS = ['Workload', 'Weir', "Others' cost over Weir's"];

export function figureRow({ name, unit, sides: [weir, ...others] }: Result): string[] {
  const rivals = others.filter(({ role }) => role !== 'floor');
  const ratios = rivals.map((side) => `${withVersion(side)}: ${side.ratio.toFixed(2)}×`);
  return [name, formatCost(weir!.median, unit), ratios.join('; ')];
}
