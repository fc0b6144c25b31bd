// Installs and builds, so that `npm start` and `npm test` work in a fresh clone with only Node.
// Usage: node scripts/setup.js [--verbose] [--no-build] [package to build, with its dependencies]
import { parseArgs } from 'node:util';
import { build, install } from './support/build.js';

const { values, positionals } = parseArgs({
  options: { verbose: { type: 'boolean' }, 'no-build': { type: 'boolean' } },
  allowPositionals: true,
});

install(values);
if (!values['no-build']) build(positionals, values);
