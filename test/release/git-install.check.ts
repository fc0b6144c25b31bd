// `npm install <git URL>`, from a copy of the repository into an empty project.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { bundled, packages, readManifest, root } from '../../scripts/support/workspace.js';
import { copyRepository, run, useTemporaryFolder, writeFiles } from '../support/commands.js';
import { compileStrictly, typedUse } from '../support/types.js';

const repository = useTemporaryFolder();
const user = useTemporaryFolder();
const INTERNAL = ['core', 'redis-core'];
const importable = packages.filter(({ name }) => !INTERNAL.includes(name));
const { peerDependencies, devDependencies } = readManifest(root);

const inProject = (command, ...args) => run(command, args, { cwd: user });

const FORMATS = {
  import: { file: 'main.mjs', load: '(name) => import(name)' },
  require: { file: 'main.cjs', load: 'async (name) => require(name)' },
};

/** Runs the body of an async function that can `load(name)`, and gives what it returns. */
async function evaluate(format, body) {
  const { file, load } = FORMATS[format];
  const main = `(async (load) => { ${body} })(${load})`;
  writeFiles(user, { [file]: `${main}.then((result) => console.log(JSON.stringify(result)));` });
  return JSON.parse(await inProject(process.execPath, file));
}

beforeAll(async () => {
  await copyRepository(repository);
  const dependencies = { ...peerDependencies, '@types/node': devDependencies['@types/node'] };
  writeFiles(user, { 'package.json': { private: true, dependencies } });
  await inProject('npm', 'install', '--allow-git=root', `git+${pathToFileURL(repository)}`);
});

test.each(Object.keys(FORMATS))('%s gives each package, with all its exports', async (format) => {
  const expected = {};
  for (const { name, dir } of importable) {
    expected[name] = Object.keys(await import(join(dir, 'dist/index.js'))).sort();
  }
  const body = `
    const found = {};
    for (const name of ${JSON.stringify(Object.keys(expected))}) {
      found[name] = Object.keys(await load('weir/' + name)).sort();
    }
    return found;`;
  expect(await evaluate(format, body)).toEqual(expected);
});

test.each(Object.keys(FORMATS))('with %s, the packages share one core', async (format) => {
  const body = `
    const names = ${JSON.stringify(importable.map(({ name }) => `weir/${name}`))};
    const loaded = await Promise.all(names.map(load));
    return [...new Set(loaded.map(({ WeirError }) => WeirError))].map((each) => typeof each);`;
  expect(await evaluate(format, body)).toEqual(['function']);
});

test.each(Object.keys(FORMATS))('with %s, weir/threads runs a real thread', async (format) => {
  const work = join(user, 'work.cjs');
  writeFiles(user, { 'work.cjs': `exports.onMain = () => require('worker_threads').isMainThread` });
  const body = `
    const { ThreadPool } = await load('weir/threads');
    return new ThreadPool(${JSON.stringify(work)}).run('onMain', []);`;
  expect(await evaluate(format, body)).toBe(false);
});

test.each(INTERNAL)('%s stays private', async (name) => {
  const body = `return load('weir/${name}').catch(({ code }) => code);`;
  expect(await evaluate('import', body)).toBe('ERR_PACKAGE_PATH_NOT_EXPORTED');
});

test('the types compile from ESM and CJS', async () => {
  const source = typedUse('weir', importable);
  expect(await compileStrictly(user, { 'esm.mts': source, 'cjs.cts': source })).toBe('');
});

test('only the build, the README and the licence are installed', () => {
  const files = readdirSync(join(user, 'node_modules/weir')).filter((f) => f !== 'node_modules');
  expect(files.sort()).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
});

const commands = bundled.flatMap(({ manifest }) => Object.keys(manifest.bin ?? {}));

test.each(commands)('%s is a command', async (command) => {
  expect(await inProject(join(user, 'node_modules/.bin', command), '--help')).toContain(command);
});

test('the demo of weir-fetch succeeds', async () => {
  expect(await inProject(join(user, 'node_modules/.bin/weir-fetch'))).toMatch(/SHA-256/);
});
