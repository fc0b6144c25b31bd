#!/usr/bin/env node
import { demo } from './demo/demo.js';
import { describeError } from './http/failures.js';
import { fetchList } from './fetch-list.js';
import { ListError } from './list/entry.js';
import { type Command, misuse, parseCommand, USAGE, UsageError } from './options.js';
import { printable } from './view/text.js';

// If whoever reads the progress goes away, as `| head` does, the downloads go on.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

/** Resolves to the exit status. */
async function run({ paths, settings, log, port }: Command): Promise<number> {
  if (port === undefined) {
    return paths ? fetchList(paths, settings, { log }) : demo(settings, { log });
  }

  const { Dashboard, playground } = await import('./dashboard/index.js');
  const pageFolder = new URL('page/', import.meta.url);
  const dashboard = await Dashboard.open(port, pageFolder).catch(
    misuse('Cannot serve the dashboard'),
  );
  const views = { log, dashboard };
  try {
    return await (paths ? fetchList(paths, settings, views) : playground(settings, views));
  } finally {
    await dashboard.close();
  }
}

try {
  const command = parseCommand(process.argv.slice(2), process.env);
  if (command === 'help') console.log(USAGE);
  else process.exitCode = await run(command);
} catch (error) {
  console.error(`weir-fetch: ${printable(describeError(error))}`);
  if (error instanceof UsageError) console.error('See weir-fetch --help.');
  process.exitCode = error instanceof UsageError || error instanceof ListError ? 2 : 1;
}
