import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { isWeir, packages, projects, readManifest, root } from './workspace.js';

/** A new folder outside the checkout, as `{ dir, remove }`. */
export function createTemporaryFolder() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'weir-')));
  return { dir, remove: () => rmSync(dir, { recursive: true, force: true }) };
}

/**
 * A temporary project that holds a copy of each package that is built, as if it had been installed,
 * and a link to everything else that the workspace depends on.
 */
export function createUserProject() {
  const project = createTemporaryFolder();
  const modules = join(project.dir, 'node_modules');
  writeFileSync(join(project.dir, 'package.json'), '{ "private": true, "type": "module" }');

  for (const { dir, manifest } of packages) {
    for (const entry of ['package.json', ...manifest.files]) {
      if (!existsSync(join(dir, entry))) continue;
      cpSync(join(dir, entry), join(modules, manifest.name, entry), { recursive: true });
    }
  }
  for (const { dir, manifest } of [...projects, { dir: root, manifest: readManifest(root) }]) {
    for (const name of Object.keys({ ...manifest.dependencies, ...manifest.devDependencies })) {
      const link = join(modules, name);
      if (isWeir(name) || existsSync(link)) continue;
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(join(dir, 'node_modules', name), link, 'junction');
    }
  }
  return project;
}
