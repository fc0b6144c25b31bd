import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { Fetcher, type Settings } from './engine/fetcher.js';
import { readList } from './list/list.js';
import { misuse } from './options.js';
import { Output } from './output/output.js';
import { runInTerminal, type Views } from './terminal.js';
import { printable } from './view/text.js';

/** Resolves to the exit status. */
export async function fetchList(
  { list, out }: { list: string; out: string },
  settings: Settings,
  views: Views,
): Promise<number> {
  // The list comes first, so that a mistyped name leaves an earlier run's results where they are.
  const input = await openList(list).catch(misuse(`Cannot read the list ${list}`));
  let output: Output | undefined;
  try {
    output = await Output.create(out).catch(misuse(`Cannot write to ${out}`));
    const { earlier, path } = output.results;
    if (earlier) console.log(printable(`The earlier results are now in ${earlier}`));
    const status = await runInTerminal(new Fetcher(settings, output), readList(input), views);
    console.log(printable(`Results: ${path}`));
    return status;
  } finally {
    input.destroy();
    await output?.close();
  }
}

async function openList(path: string): Promise<Readable> {
  if (path === '-') return process.stdin;
  const file = await open(path);
  if (!(await file.stat()).isDirectory()) return file.createReadStream();
  await file.close();
  throw new Error('it is a directory');
}
