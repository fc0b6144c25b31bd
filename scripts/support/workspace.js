// What is in the repository, read from the tree so that a new package needs no registering.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '../..');

export const readManifest = (dir) => JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8'));

function projectsIn(folder) {
  return readdirSync(join(root, folder))
    .sort()
    .map((name) => ({ name, dir: join(root, folder, name) }))
    .filter(({ dir }) => existsSync(join(dir, 'package.json')))
    .map((project) => ({ ...project, manifest: readManifest(project.dir) }));
}

/** The published packages, each as `{ name, dir, manifest }`, where `name` is its folder's. */
export const packages = projectsIn('packages');

/** The packages and the apps. */
export const projects = [...packages, ...projectsIn('apps')];

/** What the root package, `weir`, holds: the packages, and the apps that have a command. */
export const bundled = projects.filter(({ manifest }) => !manifest.private || manifest.bin);

export const isWeir = (specifier) => specifier.startsWith('@weir/');

/** The packages that need nothing but the web platform: the pool, and all it can be composed of. */
export const portable = packages.filter(({ manifest }) => manifest.keywords?.includes('browser'));
