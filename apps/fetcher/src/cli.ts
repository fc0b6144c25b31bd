#!/usr/bin/env node
import { demo } from './demo/demo.js';
import { describeError } from './engine/failures.js';
import { fetchList } from './fetch-list.js';
import { parseCommand, USAGE, UsageError } from './options.js';
import { printable } from './view/text.js';

// If whoever reads the progress goes away, as `| head` does, the downloads go on.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

try {
  const command = parseCommand(process.argv.slice(2), process.env);
  if (command.kind === 'help') console.log(USAGE);
  else if (command.kind === 'demo') process.exitCode = await demo(command.settings);
  else process.exitCode = await fetchList(command.list, command.out, command.settings);
} catch (error) {
  console.error(`weir-fetch: ${printable(describeError(error))}`);
  if (error instanceof UsageError) console.error('See weir-fetch --help.');
  process.exitCode = error instanceof UsageError ? 2 : 1;
}
