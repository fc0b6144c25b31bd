import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { run } from '../support/commands.js';
import { expectAllPassed, pinned, useSuiteProject } from './support.js';

const cwd = useSuiteProject();

test("React Native's AbortController, and Vue's reactive state", async () => {
  for (const name of ['abort-controller', '@vue']) {
    symlinkSync(pinned(name), join(cwd, 'node_modules', name), 'junction');
  }
  const args = ['scripts/run-suite.js', 'libraries'];
  expectAllPassed(JSON.parse(await run(process.execPath, args, { cwd, timeout: 60_000 })));
});
