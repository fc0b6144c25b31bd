import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectAllPassed, useSuiteProject } from './support.js';

const cwd = join(useSuiteProject(), 'workerd');
let workerd;
let origin;

beforeAll(async () => {
  buildSync({
    entryPoints: [join(cwd, 'worker.js')],
    outfile: join(cwd, 'bundle.js'),
    bundle: true,
    format: 'esm',
    external: ['node:async_hooks'],
  });
  const binary = createRequire(import.meta.url)('workerd').default;
  const stdio = ['ignore', 'inherit', 'inherit', 'pipe'];
  workerd = spawn(binary, ['serve', 'config.capnp', '--control-fd=3'], { cwd, stdio });
  const [listening] = await Promise.race([once(workerd.stdio[3], 'data'), once(workerd, 'exit')]);
  if (workerd.exitCode !== null) throw new Error('workerd could not load the worker');
  origin = `http://127.0.0.1:${JSON.parse(listening).port}`;
});

afterAll(() => workerd?.kill('SIGKILL'));

async function get(route) {
  const response = await fetch(`${origin}/${route}`, { signal: AbortSignal.timeout(20_000) });
  return response.ok ? response.json() : response.text();
}

test.each(['primitives', 'pool-checks', 'context', 'dispose'])('%s', async (part) => {
  expectAllPassed(await get(part));
});

const SHARED = [
  'own-pool',
  'map',
  'semaphore',
  'limiter',
  'resources',
  'warm',
  'breaker',
  'timeout',
];

test.each(['pool', 'composed', ...SHARED])('%s serves one request after another', async (route) => {
  for (let i = 0; i < 5; i++) expect(await get(route)).toBe('done');
});

test.each(SHARED)('%s serves requests that overlap', async (route) => {
  expect(await Promise.all(Array(5).fill(route).map(get))).toEqual(Array(5).fill('done'));
});

test.each(['limiter', 'timeout', 'composed'])(
  '%s outlives the timers of an ended request',
  async (route) => {
    expect([await get('leave'), await get(route)]).toEqual(['done', 'done']);
  },
);

test("a task that waits behind another request's says why it fails, and jams nothing", async () => {
  const [held, queued] = await Promise.all([get('hold'), get('queue')]);
  expect([held, queued, await get('pool')]).toEqual([
    'done',
    expect.stringContaining('Make a pool for each request'),
    'done',
  ]);
});
