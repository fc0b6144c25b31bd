import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { beforeAll, describe, expect, test } from 'vitest';
import { packages, root } from '../../scripts/support/workspace.js';
import { run, tool, useTemporaryFolder } from '../support/commands.js';

const tarballs = useTemporaryFolder();

beforeAll(async () => {
  const pack = ['--filter=./packages/*', 'pack', '--pack-destination', tarballs];
  await run(tool('pnpm'), pack, { cwd: root });
});

describe.each(packages)('$name', ({ name, manifest }) => {
  const read = () =>
    new Uint8Array(readFileSync(join(tarballs, `weir-${name}-${manifest.version}.tgz`)));

  test('passes publint', async () => {
    const { messages, pkg } = await publint({ pack: { tarball: read().buffer }, level: 'warning' });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
  });

  test('passes Are The Types Wrong', async () => {
    const { types, problems } = await checkPackage(createPackageFromTarballData(read()));
    expect(types).toEqual({ kind: 'included' });
    expect(problems).toEqual([]);
  });
});
