import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { groups } from './groups/index.js';
import type { MeasureOptions } from './harness/measure.js';
import { hottestFunctions, profile } from './harness/profile.js';
import { type Section, select } from './harness/section.js';
import { thisMachine } from './report/machine.js';
import { type Entry, writeDocs } from './report/page.js';
import { RATIO_HEADINGS, textTable } from './report/tables.js';
import { sections } from './sections.js';

const USAGE = `Usage: npm run bench -- [FILTER...] [OPTION...]

A filter is the name of a section, or a part of the name of a workload.

  --list          show the sections and workloads, and run nothing
  --quick         take a third of the turns
  --profile SIDE  run one side of one workload under the CPU profiler
  --write         update docs/performance.md for the sections that ran`;

type Selection = Map<Section, string[]>;

async function profileSide(
  chosen: Selection,
  side: string,
  options: MeasureOptions,
): Promise<void> {
  const names = [...chosen.values()].flat();
  const workloads = groups
    .flatMap((group) => group.workloads)
    .filter(({ name }) => names.includes(name));
  const [workload] = workloads;
  if (!workload || workloads.length > 1) {
    throw new Error(`--profile needs a filter that matches one workload, not ${workloads.length}.`);
  }
  const reason = await workload.skip?.();
  if (reason !== undefined) throw new Error(`"${workload.name}" cannot run: ${reason}`);
  // npm runs a script from the root, and notes where the command was typed.
  const path = await profile(workload, side, process.env.INIT_CWD ?? process.cwd(), options);
  console.log(`${textTable(await hottestFunctions(path), [0])}\n\nWrote ${path}`);
}

async function run(chosen: Selection, options: MeasureOptions): Promise<Entry[]> {
  const { hardware, node } = thisMachine();
  console.log(`Node ${node} on ${hardware}`);
  console.log("A ratio is a side's cost over the first side's.");
  const entries: Entry[] = [];
  for (const [section, cases] of chosen) {
    const report = await section.run(cases, options);
    if (report) entries.push({ ...report, name: section.name, title: section.title });
  }
  const ratios = entries.flatMap((entry) => entry.ratios ?? []);
  if (ratios.length > 1) console.log(`\n${textTable([RATIO_HEADINGS, ...ratios])}`);
  return entries;
}

async function runAndWrite(chosen: Selection, options: MeasureOptions): Promise<void> {
  for (const [{ name, cases }, picked] of chosen) {
    if (picked.length === cases.length) continue;
    throw new Error(`--write takes whole sections, and the filters match only part of "${name}".`);
  }
  const entries = await run(chosen, options);
  for (const { name } of entries.filter((entry) => entry.incomplete)) {
    console.log(`\nNot written, because some of it did not run: ${name}`);
  }
  const complete = entries.filter((entry) => !entry.incomplete);
  if (complete.length === 0) return console.log('\nNothing to write to docs/performance.md');
  const docs = fileURLToPath(new URL('../../../docs', import.meta.url));
  const workloads = sections.flatMap(({ cases }) => cases);
  await writeDocs(docs, complete, workloads, thisMachine());
  console.log('\nUpdated docs/performance.md');
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      help: { type: 'boolean', short: 'h' },
      list: { type: 'boolean' },
      quick: { type: 'boolean' },
      profile: { type: 'string' },
      write: { type: 'boolean' },
    },
  });
  if (values.help) return console.log(USAGE);
  if (values.write && (values.quick || values.profile !== undefined)) {
    throw new Error('--write needs a full run, without --quick or --profile.');
  }
  const chosen = select(sections, positionals);
  const options: MeasureOptions = {
    script: new URL('side.js', import.meta.url),
    nodeFlags: process.execArgv,
    quick: values.quick,
  };
  if (values.list) {
    for (const [{ name }, cases] of chosen) console.log([name, ...cases].join('\n  '));
  } else if (values.profile !== undefined) {
    await profileSide(chosen, values.profile, options);
  } else {
    await (values.write ? runAndWrite : run)(chosen, options);
  }
}

try {
  await main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
