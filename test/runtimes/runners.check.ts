import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, tool } from '../support/commands.js';
import { pinned, useSuiteProject } from './support.js';

const cwd = useSuiteProject();
const runHere = (command, args) => run(command, args, { cwd, timeout: 120_000 });

function jestArguments(testRegex, testEnvironment) {
  const config = { testEnvironment, testRegex, transform: {}, testTimeout: 30_000 };
  return ['--config', JSON.stringify(config), '--no-cache', '--no-watchman', '--runInBand'];
}

// A runner exits with an error if a test fails, so all that is left to check is that tests ran.
test.each([
  ['node', 'node'],
  ['jsdom', pinned('jest-environment-jsdom')],
])('Jest, in %s', async (_, environment) => {
  const args = [...jestArguments('runners/jest.cjs', environment), '--json'];
  expect(JSON.parse(await runHere(pinned('.bin/jest'), args)).numPassedTests).toBeGreaterThan(30);
});

test("jest --detectOpenHandles finds a test's own timer, and nothing of Weir's", () => {
  const args = jestArguments('runners/open-handles.cjs', 'node');
  args.push('--detectOpenHandles', '--forceExit', '--no-colors');
  const { status, stderr } = spawnSync(pinned('.bin/jest'), args, { cwd, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(stderr.match(/(?<=● +)\w+/g), stderr).toEqual(['Timeout']);
});

test('vitest', async () => {
  const config = { test: { include: ['runners/vitest.js'], testTimeout: 10_000 } };
  writeFileSync(join(cwd, 'vitest.config.js'), `export default ${JSON.stringify(config)}`);
  const report = JSON.parse(await runHere(tool('vitest'), ['run', '--reporter=json']));
  expect(report.numPassedTests).toBeGreaterThan(60);
});

test.each(['node20', 'node22', 'node24'])('node:test, on %s', async (node) => {
  const args = ['--test-reporter=tap', 'runners/node-test.js'];
  const report = await runHere(pinned(`${node}/bin/node`), args);
  expect(Number(/^# pass (\d+)$/m.exec(report)[1])).toBeGreaterThan(60);
});
