// Installs and builds, so that every npm script works in a fresh clone with only Node.
// Usage: node scripts/setup.js [--verbose] [--no-build] [--tools folder] [package to build ...]
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build, install, installTools } from './support/build.js';

const { values, positionals } = parseArgs({
  options: {
    verbose: { type: 'boolean' },
    'no-build': { type: 'boolean' },
    tools: { type: 'string' },
  },
  allowPositionals: true,
});

install(values);
if (values.tools) installTools(resolve(values.tools));
if (!values['no-build']) build(positionals, values);
