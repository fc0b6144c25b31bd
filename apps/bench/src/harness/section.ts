import { figureRow, ratioRows, resultText } from '../report/tables.js';
import { measure, type MeasureOptions } from './measure.js';
import { type Result, summarize } from './summarize.js';
import type { Group } from './workload.js';

/** What a section gives for docs/performance.md. */
export interface Report {
  /** Rows for the page's one table of overheads. */
  figures?: string[][];
  /** What does not fit that table. It goes under the section's own heading. */
  markdown?: string;
  /** Rows of workload, ratio, target and verdict, for the summary in the terminal. */
  ratios?: string[][];
  /** Some case was skipped or failed, so the page keeps what it has. */
  incomplete?: boolean;
}

/** A part of the benchmark that can be listed, chosen by name, run and written up. */
export interface Section {
  name: string;
  title: string;
  /** The names that filters match and `--list` shows. */
  cases: string[];
  /** Runs the chosen cases, and prints as it goes. With no report, `--write` leaves it out. */
  run(cases: string[], options: MeasureOptions): Promise<Report | undefined>;
}

export function groupSection({ name, title, workloads }: Group): Section {
  return {
    name,
    title,
    cases: workloads.map((workload) => workload.name),
    async run(cases, options) {
      const results: Result[] = [];
      for (const workload of workloads.filter((each) => cases.includes(each.name))) {
        console.log(`\n${workload.name}`);
        try {
          const reason = await workload.skip?.();
          if (reason !== undefined) {
            console.log(`  skipped: ${reason}`);
            continue;
          }
          const result = summarize(workload, await measure(workload, options));
          console.log(resultText(result));
          results.push(result);
        } catch (error) {
          console.error(`  failed: ${error instanceof Error ? error.message : String(error)}`);
          process.exitCode = 1;
        }
      }
      return {
        figures: results.map(figureRow),
        ratios: results.flatMap(ratioRows),
        incomplete: results.length < workloads.length,
      };
    },
  };
}

/** A filter is a section's whole name, or else a part of a case's name, in any letter case. */
export function select(sections: Section[], filters: string[]): Map<Section, string[]> {
  const wanted = filters.flatMap((filter) => {
    const text = filter.toLowerCase();
    const named = sections.find(({ name }) => name === text);
    const cases = named
      ? named.cases
      : sections.flatMap((each) => each.cases).filter((name) => name.toLowerCase().includes(text));
    if (cases.length === 0) throw new Error(`Nothing matches "${filter}". --list shows the names.`);
    return cases;
  });
  const isWanted = (name: string): boolean => filters.length === 0 || wanted.includes(name);
  return new Map(
    sections
      .map((section) => [section, section.cases.filter(isWanted)] as const)
      .filter(([, cases]) => cases.length > 0),
  );
}
