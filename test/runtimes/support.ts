import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { createUserProject } from '../../scripts/support/user-project.js';

/** The parts of the suite that need only the web platform. */
export const PORTABLE = ['primitives', 'pool', 'dispose'];

/** A path among the hosts and libraries that this folder pins. */
export const pinned = (path) => join(import.meta.dirname, 'node_modules', path);

/** A user's project with the built packages and the suite in it, until the test file ends. */
export function useSuiteProject() {
  const { dir, remove } = createUserProject();
  afterAll(remove);
  for (const folder of ['suite', 'scripts', 'runners', 'workerd']) {
    cpSync(join(import.meta.dirname, folder), join(dir, folder), { recursive: true });
  }
  return dir;
}

export function expectAllPassed(results) {
  const names = Object.keys(results);
  expect(names).not.toEqual([]);
  expect(results).toEqual(Object.fromEntries(names.map((name) => [name, 'ok'])));
}
