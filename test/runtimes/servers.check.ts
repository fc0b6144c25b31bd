import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { run } from '../support/commands.js';
import { expectAllPassed, pinned, PORTABLE, useSuiteProject } from './support.js';

const RUNTIMES = [
  { name: 'Node 20', binary: 'node20/bin/node', parsesUsing: false },
  { name: 'Node 22', binary: 'node22/bin/node', parsesUsing: false },
  { name: 'Node 24', binary: 'node24/bin/node' },
  { name: 'Bun', binary: 'bun/bin/bun.exe', flags: ['--no-install'] },
  { name: 'Deno', binary: 'deno/deno', flags: ['run', '--allow-read', '--cached-only'] },
];

function compileUsing(file) {
  const compilerOptions = { target: 'es2022', module: 'es2022' };
  const { outputText } = ts.transpileModule(readFileSync(file, 'utf8'), { compilerOptions });
  writeFileSync(file, outputText);
}

describe.each(RUNTIMES)('$name', ({ binary, flags = [], parsesUsing = true }) => {
  const cwd = useSuiteProject();
  if (!parsesUsing) compileUsing(join(cwd, 'suite/dispose.js'));

  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  const command = pinned(binary);
  const runScript = (name, ...args) =>
    run(command, [...flags, `scripts/${name}.js`, ...args], { cwd, env, timeout: 60_000 });

  test.each([...PORTABLE, 'context', 'commonjs', 'threads'])('%s', async (part) => {
    expectAllPassed(JSON.parse(await runScript('run-suite', part)));
  });

  test.runIf(binary.startsWith('node'))('stacks', async () => {
    expectAllPassed(JSON.parse(await runScript('run-suite', 'stacks')));
  });

  test.each(['background-timers', 'awaited-timers', 'idle-thread'])(
    'a script with %s finishes, then exits by itself',
    async (name) => expect(await runScript(name)).toBe('done'),
  );
});
