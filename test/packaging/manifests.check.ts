import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { bundled, isWeir, packages, readManifest, root } from '../../scripts/support/workspace.js';
import { git } from '../support/commands.js';

const weir = readManifest(root);

function thirdParty(field) {
  const entries = bundled.flatMap(({ manifest }) => Object.entries(manifest[field] ?? {}));
  return Object.fromEntries(entries.filter(([name]) => !isWeir(name)));
}

// npm reads these from the commit, before any script could work them out.
test('the root package depends on what the packages it holds depend on', () => {
  expect(weir.dependencies).toEqual(thirdParty('dependencies'));
  const peers = Object.entries(thirdParty('peerDependencies')).filter(
    ([name]) => !weir.dependencies[name],
  );
  expect(weir.peerDependencies).toEqual(Object.fromEntries(peers));
  expect(weir.peerDependenciesMeta).toEqual(
    Object.fromEntries(peers.map(([name]) => [name, { optional: true }])),
  );
});

test('the root package has the commands of the packages it holds', () => {
  const commands = bundled.flatMap(({ name, manifest }) =>
    Object.entries(manifest.bin ?? {}).map(([bin, path]) => [bin, posix.join('dist', name, path)]),
  );
  expect(weir.bin).toEqual(Object.fromEntries(commands));
});

test.each(packages)('$name is built with its types before it is packed', ({ manifest }) => {
  expect(manifest.scripts.prepack).toBe('node ../../scripts/prepack.js');
});

test("no lock file or config names a registry's address", async () => {
  const files = await git(root, 'ls-files', '*-lock.*', '*.npmrc', '*package.json', '*.y*ml');
  const address = /(registry|tarball|resolved)[\w-]*['"]?\s*[:=]\s*['"]?https?:/;
  const read = (file) => readFileSync(join(root, file), 'utf8');
  expect(files.split('\n').filter((file) => address.test(read(file)))).toEqual([]);
});
