import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { Fetcher, type List, type Settings } from './engine/fetcher.js';
import { readList } from './list/list.js';
import { misuse, type Paths } from './options.js';
import { Output } from './output/output.js';
import { runInTerminal, type Views } from './terminal.js';
import { printable } from './view/text.js';

/** Resolves to the exit status. */
export async function fetchList(
  { list, out, resume }: Paths,
  settings: Settings,
  views: Views,
): Promise<number> {
  // The list comes first, so that a wrong one leaves an earlier run's results where they are.
  const input = await openList(list).catch(misuse(`Cannot read the list ${list}`));
  let output: Output | undefined;
  let status: number | undefined;
  try {
    // A pipe may be silent for long, and the progress and the dashboard should not wait for it.
    const entries = list === '-' ? readList(input) : await checkStart(readList(input));
    output = await Output.open(out, resume).catch(misuse(`Cannot write to ${out}`));
    const { earlier, path } = output.results;
    if (earlier) console.log(printable(`The earlier results are now in ${earlier}`));
    status = await runInTerminal(new Fetcher(settings, output), entries, views);
    console.log(printable(`Results: ${path}`));
    return status;
  } finally {
    input.destroy();
    await output?.close(status === 0);
  }
}

async function openList(path: string): Promise<Readable> {
  if (path === '-') return process.stdin;
  const file = await open(path);
  if (!(await file.stat()).isDirectory()) return file.createReadStream();
  await file.close();
  throw new Error('it is a directory');
}

/** Rejects if the list is refused before its first entry. */
async function checkStart(entries: ReturnType<typeof readList>): Promise<List> {
  const first = await entries.next();
  return (async function* () {
    if (!first.done) yield first.value;
    yield* entries;
  })();
}
