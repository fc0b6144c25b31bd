import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Report } from '../harness/section.js';
import type { Machine } from './machine.js';
import { FIGURE_HEADINGS, markdownTable } from './tables.js';

export interface Entry extends Report {
  name: string;
  title: string;
}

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
function mergeFigures(text: string, fresh: string[][], workloads: string[]): string {
  const old = text
    .split('\n')
    .filter((line) => line.startsWith('|'))
    .map((line) => line.split('|').slice(1, -1))
    .map((cells) => cells.map((cell) => cell.trim()));
  const rows = workloads.flatMap((workload) => {
    const isItsRow = ([name]: string[]): boolean => name === workload;
    return (fresh.some(isItsRow) ? fresh : old).filter(isItsRow);
  });
  return markdownTable(FIGURE_HEADINGS, rows, [1]);
}

/** A line for each machine, with the sections whose figures came from it. */
function mergeMachines(text: string, { hardware, node }: Machine, ran: string[]): string {
  const lines = new Map<string, string[]>();
  for (const [, machine, list] of text.matchAll(/^- (Node .*): (.*)$/gm)) {
    lines.set(
      machine!,
      list!.split(', ').filter((name) => !ran.includes(name)),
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
  const figures = entries.flatMap((entry) => entry.figures ?? []);
  page = edit(page, 'figures', (text) => mergeFigures(text, figures, workloads));
  for (const { name, title, markdown } of entries) {
    if (markdown) page = edit(page, name, () => `## ${title}\n\n${markdown}`, 'results');
  }
  const names = entries.map(({ name }) => name);
  return edit(page, 'hardware', (text) => mergeMachines(text, machine, names));
}

/** Updates performance.md in the folder `docs`. */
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
}
