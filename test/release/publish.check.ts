// The real release, from a copy of the repository to a registry on loopback. Each test builds on
// the one before.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { isWeir, packages, readManifest, root } from '../../scripts/support/workspace.js';
import {
  copyRepository,
  git,
  run,
  tool,
  useTemporaryFolder,
  writeFiles,
} from '../support/commands.js';
import { startRegistry } from './registry.js';

const repository = useTemporaryFolder();
const home = useTemporaryFolder();
const user = useTemporaryFolder();
const names = packages.map(({ manifest }) => manifest.name);
let registry;
let env;

const npm = (cwd, ...args) => run('npm', args, { cwd, env });
const latest = async (name) => {
  const { versions, 'dist-tags': tags } = await registry.describe(name);
  return versions?.[tags.latest];
};

/** Runs the two steps of the release workflow, and gives the new version of each that changed. */
async function release(bumps) {
  const before = await Promise.all(names.map(latest));
  if (bumps) {
    const lines = Object.entries(bumps).map(([name, bump]) => `'${name}': ${bump}`);
    writeFiles(repository, { '.changeset/test.md': `---\n${lines.join('\n')}\n---\n\nA change.` });
    await npm(repository, 'run', 'release:version');
    await git(repository, 'add', '--all');
    await git(repository, 'commit', '--message=Version packages');
  }
  await npm(repository, 'run', 'release:publish');
  const after = await Promise.all(names.map(latest));
  const changed = after.filter((each, i) => each?.version !== before[i]?.version);
  return Object.fromEntries(changed.map(({ name, version }) => [name, version]));
}

beforeAll(async () => {
  await copyRepository(repository);
  // These are the two things that could override the environment's registry.
  expect(await git(repository, 'ls-files', '*.npmrc')).toBe('');
  expect(packages.filter(({ manifest }) => manifest.publishConfig)).toEqual([]);

  // Start from 0.1.0 with nothing pending, whatever has been released since.
  for (const file of readdirSync(join(repository, '.changeset'))) {
    if (file.endsWith('.md')) rmSync(join(repository, '.changeset', file));
  }
  for (const { name, manifest } of packages) {
    const path = join(repository, 'packages', name, 'package.json');
    const text = readFileSync(path, 'utf8');
    writeFileSync(path, text.replace(`"version": "${manifest.version}"`, '"version": "0.1.0"'));
  }

  // With no uplink, the copy installs from the checkout's store. The build cache only saves time.
  cpSync(join(root, '.turbo/cache'), join(repository, '.turbo/cache'), { recursive: true });
  const store = await run(tool('pnpm'), ['store', 'path'], { cwd: root });
  registry = await startRegistry(home);
  env = { ...registry.env, npm_config_store_dir: store };
  await run(tool('pnpm'), ['install', '--offline', '--frozen-lockfile'], { cwd: repository, env });
});

afterEach(() => expect(registry.strays).toEqual([]));
afterAll(() => registry?.stop());

test('the first release publishes every package, and no app', async () => {
  expect(await release()).toEqual(Object.fromEntries(names.map((name) => [name, '0.1.0'])));
  const stored = readdirSync(join(home, 'storage/@weir')).map((name) => `@weir/${name}`);
  expect(stored.sort()).toEqual(names.toSorted());
});

test.each(names)('%s has real version ranges, its build, README and licence', async (name) => {
  const manifest = await latest(name);
  expect(JSON.stringify(manifest)).not.toContain('workspace:');
  for (const [dependency, range] of Object.entries(manifest.dependencies ?? {})) {
    if (isWeir(dependency)) expect(range).toBe('^0.1.0');
  }

  const tarball = join(home, 'package.tgz');
  writeFileSync(tarball, Buffer.from(await (await fetch(manifest.dist.tarball)).arrayBuffer()));
  const files = (await run('tar', ['-tzf', tarball])).replaceAll('package/', '').split('\n');
  const built = ['js', 'cjs', 'd.ts', 'd.cts'].map((extension) => `dist/index.${extension}`);
  expect(files).toEqual(expect.arrayContaining(built));
  expect(files.filter((file) => !/^(dist|bin)\//.test(file)).sort()).toEqual([
    'LICENSE',
    'README.md',
    'package.json',
  ]);
});

test('a patch to retry publishes retry alone', async () => {
  expect(await release({ '@weir/retry': 'patch' })).toEqual({ '@weir/retry': '0.1.1' });
  const changelog = readFileSync(join(repository, 'packages/retry/CHANGELOG.md'), 'utf8');
  expect(changelog).toContain('A change.');
  expect(await git(repository, 'tag')).toContain('@weir/retry@0.1.1');
});

test('a minor change to retry also publishes the dependents whose range it leaves', async () => {
  const dependents = packages
    .filter(({ manifest }) => manifest.dependencies?.['@weir/retry'])
    .map(({ manifest }) => manifest.name);
  expect(dependents).toContain('@weir/pool');

  expect(await release({ '@weir/retry': 'minor' })).toEqual({
    '@weir/retry': '0.2.0',
    ...Object.fromEntries(dependents.map((name) => [name, '0.1.1'])),
  });
  for (const name of dependents) {
    expect((await latest(name)).dependencies['@weir/retry']).toBe('^0.2.0');
  }
});

test('installing the semaphore brings only it and core', async () => {
  writeFiles(user, { 'package.json': { private: true } });
  await npm(user, 'install', '@weir/semaphore');
  const lock = JSON.parse(readFileSync(join(user, 'package-lock.json'), 'utf8'));
  expect(Object.keys(lock.packages)).toEqual([
    '',
    'node_modules/@weir/core',
    'node_modules/@weir/semaphore',
  ]);

  const script = `new (require('@weir/semaphore').Semaphore)(1).runExclusive(() => console.log('in'))`;
  expect(await run(process.execPath, ['--eval', script], { cwd: user })).toBe('in');
});

test('the pool that was released again installs and runs with the new retry', async () => {
  await npm(user, 'install', '@weir/pool');
  expect(readManifest(join(user, 'node_modules/@weir/retry')).version).toBe('0.2.0');
  expect(existsSync(join(user, 'node_modules/@weir/pool/node_modules'))).toBe(false);

  const script = `import { Pool } from '@weir/pool'; console.log(await new Pool().run(() => 'ran'))`;
  const args = ['--input-type=module', '--eval', script];
  expect(await run(process.execPath, args, { cwd: user })).toBe('ran');
});
