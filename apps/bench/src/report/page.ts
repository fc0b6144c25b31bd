import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Report } from '../harness/section.js';
import type { Machine } from './machine.js';
import { markdownTable, RATIO_HEADINGS } from './tables.js';

/** The version that the full tables and the charts are for: the oldest that Weir supports. */
const MAIN_NODE = 20;

export interface Entry extends Report {
  name: string;
  title: string;
}

const majorOf = (version: string): number => parseInt(version);
const opening = (block: string): string => `<!-- bench:${block} -->`;
const closing = (block: string): string => `<!-- /bench:${block} -->`;

/** Replaces the text between a block's markers. A block that is new goes at the end of `parent`. */
function edit(
  page: string,
  block: string,
  change: (text: string) => string,
  parent?: string,
): string {
  const start = page.indexOf(opening(block));
  if (start === -1 && parent !== undefined) {
    const added = edit(page, parent, (text) => `${text}\n\n${opening(block)}${closing(block)}`);
    return edit(added, block, change);
  }
  const end = page.indexOf(closing(block), start);
  if (start === -1 || end === -1) {
    throw new Error(`The page needs ${opening(block)} followed by ${closing(block)}`);
  }
  const inside = start + opening(block).length;
  const text = change(page.slice(inside, end).trim()).trim();
  return `${page.slice(0, inside)}\n\n${text}\n\n${page.slice(end)}`;
}

/** Keeps the rows of workloads that did not run, while they still exist. */
function mergeRatios(text: string, fresh: string[][], workloads: string[]): string {
  const old = text
    .split('\n')
    .filter((line) => line.startsWith('|'))
    .map((line) => line.split('|').slice(1, -1))
    .map((cells) => cells.map((cell) => cell.trim()));
  const rows = workloads.flatMap((workload) => {
    const isItsRow = ([name]: string[]): boolean => name === workload;
    return (fresh.some(isItsRow) ? fresh : old).filter(isItsRow);
  });
  return markdownTable(RATIO_HEADINGS, rows);
}

/** A line for each machine, with the sections whose figures came from it. */
function mergeMachines(text: string, { hardware, node }: Machine, ran: string[]): string {
  const lines = new Map<string, string[]>();
  for (const [, machine, version, list] of text.matchAll(/^- (Node ([\d.]+) on .*): (.*)$/gm)) {
    const replaced = majorOf(version!) === majorOf(node) ? ran : [];
    lines.set(
      machine!,
      list!.split(', ').filter((name) => !replaced.includes(name)),
    );
  }
  const current = `Node ${node} on ${hardware}`;
  lines.set(current, [...(lines.get(current) ?? []), ...ran].sort());
  return [...lines]
    .filter(([, names]) => names.length > 0)
    .map(([machine, names]) => `- ${machine}: ${names.join(', ')}`)
    .join('\n');
}

/** Puts a run's figures into the page. `workloads` names all that exist, in order. */
export function updatePage(
  page: string,
  entries: Entry[],
  workloads: string[],
  machine: Machine,
): string {
  const major = majorOf(machine.node);
  const ratios = entries.flatMap((entry) => entry.ratios ?? []);
  const merged = (text: string): string => mergeRatios(text, ratios, workloads);
  if (major === MAIN_NODE) {
    if (ratios.length > 0) page = edit(page, 'targets', merged);
    for (const { name, title, markdown } of entries) {
      page = edit(page, name, () => `### ${title}\n\n${markdown}`, 'results');
    }
  } else {
    entries = entries.filter((entry) => entry.ratios?.length);
    if (entries.length === 0) return page;
    const table = (text: string): string => `### Node ${major}\n\n${merged(text)}`;
    page = edit(page, `node-${major}`, table, 'other-nodes');
  }
  const names = entries.map(({ name }) => name);
  return edit(page, 'hardware', (text) => mergeMachines(text, machine, names));
}

/** Updates performance.md and the charts in the folder `docs`. */
export async function writeDocs(
  docs: string,
  entries: Entry[],
  workloads: string[],
  machine: Machine,
): Promise<void> {
  const path = join(docs, 'performance.md');
  const page = updatePage(await readFile(path, 'utf8'), entries, workloads, machine);
  const { format, resolveConfig } = await import('prettier');
  await writeFile(path, await format(page, { ...(await resolveConfig(path)), filepath: path }));
  if (majorOf(machine.node) !== MAIN_NODE) return;
  await mkdir(join(docs, 'charts'), { recursive: true });
  for (const [file, svg] of entries.flatMap(({ charts = {} }) => Object.entries(charts))) {
    await writeFile(join(docs, 'charts', file), svg);
  }
}
