import { readdir } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';

/** Real files to serve, by URL path: those of two dependencies, wherever they are installed. */
export async function findSamples(): Promise<Map<string, string>> {
  const samples = new Map<string, string>();
  for (const name of ['undici', 'async-mutex']) {
    const root = packageRoot(name);
    for (const entry of await readdir(root, { recursive: true, withFileTypes: true })) {
      if (!entry.isFile()) continue;
      const file = join(entry.parentPath, entry.name);
      const segments = [name, ...relative(root, file).split(sep)];
      samples.set(`/${segments.map(encodeURIComponent).join('/')}`, file);
    }
  }
  return samples;
}

// A package need not export its package.json, so go up from its entry point.
function packageRoot(name: string): string {
  const entry = createRequire(import.meta.url).resolve(name);
  const at = entry.lastIndexOf(sep + name + sep);
  return at < 0 ? dirname(entry) : entry.slice(0, at + sep.length + name.length);
}
