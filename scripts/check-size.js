// Prints what importing one thing adds to a user's bundle, and fails if any is over its limit.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { build } from './support/build.js';
import { packages } from './support/workspace.js';

const KB = 1024;

/** Package, export, and kB when minified and gzipped with all of Weir that it depends on. */
const BUDGETS = [
  ['@weir/semaphore', 'Semaphore', 4],
  ['@weir/bounded-queue', 'BoundedQueue', 4],
  ['@weir/priority-queue', 'PriorityQueue', 4],
  ['@weir/retry', 'retry', 4],
  ['@weir/circuit-breaker', 'CircuitBreaker', 4],
  ['@weir/rate-limiter', 'RateLimiter', 4],
  ['@weir/resource-pool', 'ResourcePool', 7],
  ['@weir/pool', 'Pool', 16],
  ['@weir/redis', 'SharedLimit', 18],
];

/** Exports that do not fit their budget are held at these many bytes, so that they cannot grow. */
const CEILINGS = { Pool: 21_200 };

function measure(name, exported) {
  const { dir } = packages.find(({ manifest }) => manifest.name === name);
  const { outputFiles } = buildSync({
    stdin: { contents: `export { ${exported} } from '${name}';`, resolveDir: dir },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    external: ['ioredis', 'node:*'],
    target: 'es2022',
    // The repository's own would resolve the packages to their source.
    tsconfigRaw: {},
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

build(BUDGETS.map(([name]) => name));
console.log(`Minified and gzipped, with dependencies. A kB is ${KB} bytes.`);
for (const [name, exported, budget] of BUDGETS) {
  const bytes = measure(name, exported);
  const excess = bytes - budget * KB;
  const ceiling = CEILINGS[exported];
  const fails = bytes > (ceiling ?? budget * KB);
  if (fails) process.exitCode = 1;
  const over = `over by ${excess} B` + (ceiling ? `, ceiling ${ceiling} B` : '');
  console.log(
    exported.padEnd(15),
    `${bytes} B`.padStart(8),
    `${(bytes / KB).toFixed(2)} kB`.padStart(9),
    `of ${budget} kB`.padEnd(9) + (excess > 0 ? over : 'ok') + (fails ? ': FAILED' : ''),
  );
}
