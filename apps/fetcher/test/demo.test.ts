import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from './support.js';

test('with no arguments it rides out a throttle and an outage, and cleans up', async ({
  cli,
  dir,
}) => {
  const { code, stdout, stderr } = await cli([], { env: { TMPDIR: dir } });
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^(\d{3}) of \1 files have the SHA-256/m);
  expect(stdout).toMatch(/healthy: stayed closed/);
  expect(stdout).toMatch(/flaky: open at .* closed at/);
  expect(readdirSync(dir)).toEqual([]);
});
