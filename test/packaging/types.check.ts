import { afterAll, expect, test } from 'vitest';
import { createUserProject } from '../../scripts/support/user-project.js';
import { packages, portable } from '../../scripts/support/workspace.js';
import { compileStrictly, typedUse } from '../support/types.js';

const project = createUserProject();
afterAll(project.remove);

const DOM = ['es2022', 'dom'];

test.each([
  ['Node, without the DOM lib', packages, {}],
  ['Node, with the DOM lib', packages, { lib: DOM }],
  ["a browser, without Node's types", portable, { lib: DOM, types: [] }],
  ['a bundler', portable, { lib: DOM, types: [], module: 'preserve' }],
])('the types compile from ESM and CJS for %s', async (_, chosen, options) => {
  const source = typedUse('@weir', chosen);
  const files = { 'esm.mts': source, 'cjs.cts': source };
  expect(await compileStrictly(project.dir, files, options)).toBe('');
});
