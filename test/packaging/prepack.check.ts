// In a copy of the repository, because these builds would take the types away from the other checks.
import { existsSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readManifest } from '../../scripts/support/workspace.js';
import { copyRepository, run, tool, useTemporaryFolder } from '../support/commands.js';

const repository = useTemporaryFolder();
const cwd = join(repository, 'packages/priority-queue');
const clients = { pnpm: tool('pnpm'), npm: 'npm' };

beforeAll(() => copyRepository(repository));

/** What `npm start` and `npm test` leave behind. */
async function buildWithoutTypes() {
  rmSync(join(cwd, 'dist'), { recursive: true, force: true });
  const args = ['scripts/setup.js', '--no-types', '@weir/priority-queue'];
  await run(process.execPath, args, { cwd: repository });
  expect(existsSync(join(cwd, 'dist/index.d.ts'))).toBe(false);
}

/** Packs the package, and gives the files in its tarball. */
async function pack(client) {
  const tarball = join(cwd, `weir-priority-queue-${readManifest(cwd).version}.tgz`);
  rmSync(tarball, { force: true });
  await run(clients[client], ['pack'], { cwd, env: { ...process.env, WEIR_NO_TYPES: '1' } });
  return (await run('tar', ['-tzf', tarball])).split('\n');
}

test.each(Object.keys(clients))('%s packs the types after a build without them', async (client) => {
  await buildWithoutTypes();
  expect(await pack(client)).toEqual(
    expect.arrayContaining(['package/dist/index.d.ts', 'package/dist/index.d.cts']),
  );
});

// A release packs several packages at once, and one must not rewrite what another is reading.
test('packing leaves the files of a finished build alone', async () => {
  const writtenAt = () => statSync(join(repository, 'packages/core/dist/index.d.ts')).mtimeMs;
  await pack('pnpm');
  const before = writtenAt();
  await pack('pnpm');
  expect(writtenAt()).toBe(before);
});

// Offline and dry, so that nothing is sent even if the guard fails.
const PUBLISH = ['publish', '--dry-run', '--registry=http://127.0.0.1:9'];
const offline = { cwd, env: { ...process.env, npm_config_offline: 'true' } };

test('pnpm publishes the types after a build without them', async () => {
  await buildWithoutTypes();
  const printed = await run(clients.pnpm, [...PUBLISH, '--no-git-checks', '--json'], offline);
  expect(printed).toContain('dist/index.d.ts');
});

test('npm is refused, as it would publish the workspace ranges', async () => {
  await expect(run('npm', PUBLISH, offline)).rejects.toThrow('with "npx pnpm publish"');
});
