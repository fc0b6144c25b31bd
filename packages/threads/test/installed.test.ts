// The package as users get it: packed, installed with no registry, and run in real processes.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';

const require = createRequire(import.meta.url);
const root = resolve(import.meta.dirname, '../../..');
const project = mkdtempSync(join(tmpdir(), 'weir-threads-'));

async function exec(command, args, cwd = project, env = process.env) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env, timeout: 50_000 });
  return stdout.trim();
}
const node = (...args) => exec(process.execPath, args);

function write(files) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(project, name), text);
}

function withDependencies(name) {
  const { dependencies = {} } = require(join(root, 'packages', name, 'package.json'));
  return [name, ...Object.keys(dependencies).flatMap((id) => withDependencies(id.split('/')[1]))];
}

beforeAll(async () => {
  const pnpm = join(dirname(require.resolve('pnpm')), 'bin/pnpm.cjs');
  const filters = [...new Set(withDependencies('threads'))].map((name) => `--filter=@weir/${name}`);
  // Without scripts, or packing would rebuild what other tests are running.
  await exec(
    process.execPath,
    [pnpm, ...filters, 'pack', '--config.ignore-scripts=true', '--pack-destination', project],
    root,
  );
  const tarballs = readdirSync(project).map((name) => `./${name}`);
  write({
    'package.json': '{ "type": "module" }',
    'work.js': `import { QueueFullError, transfer } from '@weir/threads';
      let kept;
      export const add = (a, b) => a + b;
      export const make = () => transfer({ bytes: (kept = Uint8Array.of(7)) }, [kept.buffer]);
      export function* makeOne() { yield make(); }
      export const keptLength = () => kept.length;
      export const refuse = () => { throw new QueueFullError('full'); };`,
  });
  const offline = ['--offline', '--no-audit', '--no-fund', '--cache', join(project, 'cache')];
  await exec('npm', ['install', ...offline, ...tarballs]);
});

afterAll(() => rmSync(project, { recursive: true, force: true }));

// It closes nothing, so it also shows that tasks hold the process open and idle threads do not.
const PROGRAM = `(async () => {
  const pool = new ThreadPool('./work.js', { minWorkers: 1, maxWorkers: 1 });
  const sums = await Promise.all([1, 2, 3].map((n) => pool.run('add', [n, n])));
  const seen = [...sums, (await pool.run('make')).bytes[0], await pool.run('keptLength')];
  for await (const { bytes } of pool.stream('makeOne')) seen.push(bytes[0]);
  seen.push(await pool.run('keptLength'));
  seen.push(await pool.run('refuse').catch((error) => error instanceof QueueFullError));
  console.log(seen.join());
})()`;
const OUTPUT = '2,4,6,7,0,7,0,true';
const ESM = `import { QueueFullError, ThreadPool } from '@weir/threads'; ${PROGRAM}`;

test('both builds run tasks, move results, and let the process exit', async () => {
  write({
    'main.cjs': `const { QueueFullError, ThreadPool } = require('@weir/threads'); ${PROGRAM}`,
  });
  expect(await node('main.cjs')).toBe(OUTPUT);
  expect(await node('--input-type=module', '--eval', ESM)).toBe(OUTPUT);
});

test('it works from inside a minified bundle', async () => {
  buildSync({
    stdin: { contents: ESM, resolveDir: project },
    outfile: join(project, 'bundle.cjs'),
    platform: 'node',
    bundle: true,
    minify: true,
    keepNames: true,
  });
  expect(await node('bundle.cjs')).toBe(OUTPUT);
});

test('a TypeScript worker runs under tsx', async () => {
  write({
    'unit.ts': 'export enum Unit { Dozen = 12 }',
    'typed.ts': `import { Unit } from './unit.js';
      export const dozens = (count: number): number => count * Unit.Dozen;`,
    'typed-common.cts': 'export const half = (count: number): number => count / 2;',
    'main.ts': `import { ThreadPool } from '@weir/threads';
      const pool = new ThreadPool<typeof import('./typed.js')>(new URL('typed.ts', import.meta.url));
      const common = new ThreadPool('typed-common.cts');
      console.log(String(await common.run('half', [await pool.run('dozens', [3])])));`,
  });
  expect(await node(require.resolve('tsx/cli'), 'main.ts')).toBe('18');
});

test.each([
  ['ts-node/register', 'argv'],
  ['tsx/cjs', 'argv'],
  ['tsx/cjs', 'NODE_OPTIONS'],
])('a CommonJS TypeScript worker loads under -r %s, given in %s', async (loader, where) => {
  mkdirSync(join(project, 'common'), { recursive: true });
  const compilerOptions = { module: 'commonjs', target: 'es2022' };
  write({
    'common/package.json': '{}',
    'common/tsconfig.json': JSON.stringify({ compilerOptions, 'ts-node': { transpileOnly: true } }),
    'common/unit.ts': 'export enum Unit { Dozen = 12 }',
    'common/work.ts': `import { Unit } from './unit';
      export const dozens = (count: number): number => count * Unit.Dozen;
      export default (count: number): number => count / 2;`,
    'common/main.js': `const pool = new (require('@weir/threads').ThreadPool)('work.ts');
      pool.run('dozens', [3]).then(async (n) => console.log(String(await pool.run('default', [n]))));`,
  });
  const flags = ['-r', require.resolve(loader)];
  const [args, NODE_OPTIONS] =
    where === 'argv' ? [flags, ''] : [[], `-r ${JSON.stringify(flags[1])}`];
  const env = { ...process.env, NODE_OPTIONS };
  expect(await exec(process.execPath, [...args, 'main.js'], join(project, 'common'), env)).toBe(
    '18',
  );
});
