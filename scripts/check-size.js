// Prints what importing one thing adds to a user's bundle, and fails if any is over its limit.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { build } from './support/build.js';
import { packages } from './support/workspace.js';

/**
 * Package, export, and the most bytes that it may take, minified and gzipped, with all of Weir that
 * it depends on. A ceiling is set a tenth above the size, and is only there to catch an accident.
 */
const CEILINGS = [
  ['@weir/semaphore', 'Semaphore', 4600],
  ['@weir/bounded-queue', 'BoundedQueue', 5600],
  ['@weir/priority-queue', 'PriorityQueue', 2400],
  ['@weir/retry', 'retry', 5500],
  ['@weir/circuit-breaker', 'CircuitBreaker', 5700],
  ['@weir/rate-limiter', 'RateLimiter', 5800],
  ['@weir/resource-pool', 'ResourcePool', 9800],
  ['@weir/pool', 'Pool', 35500],
  ['@weir/redis', 'SharedLimit', 18600],
];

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

build(CEILINGS.map(([name]) => name));
console.log('Minified and gzipped, with dependencies.');
for (const [name, exported, ceiling] of CEILINGS) {
  const bytes = measure(name, exported);
  const verdict = bytes > ceiling ? 'FAILED' : 'ok';
  if (bytes > ceiling) process.exitCode = 1;
  console.log(exported.padEnd(15), `${bytes} B`.padStart(8), `of ${ceiling}: ${verdict}`);
}
