import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from './support.js';

test('with no arguments it tells on one screen how it met four origins, and cleans up', async ({
  cli,
  dir,
}) => {
  const { code, stdout, stderr } = await cli([], { env: { TMPDIR: dir } });
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^(\d{3}) of \1 files have the SHA-256/m);
  const story = (name) => stdout.split('\n\n').find((part) => part.startsWith(name));
  expect(story('healthy')).toMatch(/with 0 retries/);
  expect(story('healthy')).not.toContain('breaker');
  expect(story('crowded')).toMatch(/Cut its limit from 4 to [12]/);
  expect(story('flaky')).toMatch(/Opened its breaker at .* closed it at/);
  expect(stdout.split('\n').length).toBeLessThanOrEqual(24);
  expect(stdout).not.toMatch(/^.{81}/m);
  expect(readdirSync(dir)).toEqual([]);
});
