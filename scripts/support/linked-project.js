import { existsSync, mkdirSync, mkdtempSync, realpathSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { projects, readManifest, root } from './workspace.js';

/**
 * Makes a project outside the checkout that can import, by name, each built package and whatever
 * the workspace depends on. The caller removes it.
 */
export function createLinkedProject() {
  const project = realpathSync(mkdtempSync(join(tmpdir(), 'weir-')));
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');

  function link(name, target) {
    const path = join(project, 'node_modules', name);
    if (existsSync(path)) return;
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(target, path, 'junction');
  }

  for (const { dir, manifest } of projects) link(manifest.name, dir);
  for (const { dir, manifest } of [...projects, { dir: root, manifest: readManifest(root) }]) {
    for (const name of Object.keys({ ...manifest.dependencies, ...manifest.devDependencies })) {
      link(name, join(dir, 'node_modules', name));
    }
  }
  return project;
}
