// Every package runs this before it is packed or published. `npm start` and `npm test` build without
// type declarations, so whatever is in dist/ cannot be trusted.
import { basename } from 'node:path';
import { build, install } from './support/build.js';
import { readManifest } from './support/workspace.js';

const { name } = readManifest(process.cwd());
const { npm_command: command, npm_execpath: client = '' } = process.env;

if (command === 'publish' && basename(client) === 'npm-cli.js') {
  console.error(
    `Publish ${name} with "npx pnpm publish". npm leaves the licence out, and the "workspace:" ranges in, which nobody can install.`,
  );
  process.exit(1);
}

install();
build([name]);
