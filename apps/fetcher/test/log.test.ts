import { expect } from 'vitest';
import { echoPath, test } from './support.js';

test('--log makes all of standard error JSON lines', async ({ serve, fetchAll }) => {
  const host = await serve((request, response, times) =>
    times === 1 ? response.writeHead(503).end() : echoPath(request, response),
  );
  const list = [`${host.url.replace('//', '//me:secret@')}/a`, 'not "a" \x1b[2J URL'];
  const { stdout, stderr } = await fetchAll(list, ['--log']);
  const events = stderr
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  const url = `${host.url.replace('//', '//me:***@')}/a`;
  const attempt = [{ msg: 'queued', level: 30, line: 1 }, { msg: 'started' }];

  expect(events.filter((event) => event.url === url)).toMatchObject([
    ...attempt,
    { msg: 'failed', level: 40, error: 'HTTP 503 Service Unavailable' },
    { msg: 'retry', delay: expect.any(Number) },
    ...attempt,
    { msg: 'succeeded', status: 200, time: expect.any(Number) },
  ]);
  expect(events).toContainEqual(expect.objectContaining({ msg: 'badLine', line: 2 }));
  expect(events).toContainEqual(expect.objectContaining({ msg: 'state', to: 'closed' }));
  expect(stderr).not.toContain('secret');
  expect(stdout).toMatch(/^line 2: not an http/m);
  expect(stdout).not.toContain('{');
});
