// Installs and builds, so that every npm script works in a fresh clone with only Node.
// Usage: node scripts/setup.js [--verbose] [--no-build] [--no-types] [--tools folder] [package ...]
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build, install, installTools } from './support/build.js';

const { values, positionals } = parseArgs({
  options: {
    verbose: { type: 'boolean' },
    'no-build': { type: 'boolean' },
    'no-types': { type: 'boolean' },
    tools: { type: 'string' },
  },
  allowPositionals: true,
});

const { verbose } = values;

install({ verbose });
if (values.tools) installTools(resolve(values.tools));
if (!values['no-build']) build(positionals, { verbose, types: !values['no-types'] });
