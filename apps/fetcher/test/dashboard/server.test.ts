import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { test } from '../support.js';
import { addressOf, ask, snapshotOf, until } from './support.js';

test.concurrent('only its own page is answered', async ({ cli, dir, serve }) => {
  const url = await addressOf(cli(['--dashboard'], { env: { TMPDIR: dir } }));
  const { origin, hostname, port } = new URL(url);
  const other = (await serve(() => {})).url;
  const rebound = `localhost.test:${port}`;
  expect(hostname).toBe('127.0.0.1');

  const button = 'origins/alpha/slow';
  for (const [method, path, headers, status] of [
    ['GET', '', { 'sec-fetch-site': 'cross-site' }, 200],
    ['GET', 'events', { host: 'localhost:1' }, 200],
    ['GET', 'events', { host: rebound }, 403],
    ['GET', 'events', { origin: other }, 403],
    ['GET', 'events', { 'sec-fetch-site': 'same-site' }, 403],
    ['POST', button, {}, 403],
    ['POST', button, { origin: 'null' }, 403],
    ['POST', button, { origin: other }, 403],
    ['POST', button, { host: rebound, origin: `http://${rebound}` }, 403],
    ['GET', button, { origin }, 404],
    ['POST', 'origins/alpha/constructor', { origin }, 404],
    ['POST', 'origins/constructor/slow', { origin }, 404],
    ['POST', button, { origin }, 204],
  ]) {
    const response = await ask(url + path, { method, headers });
    response.destroy();
    expect(response.statusCode, JSON.stringify([method, path, headers])).toBe(status);
    expect(response.headers['content-security-policy']).toContain("frame-ancestors 'none'");
  }
});

test.concurrent('the built-in origins run until Ctrl-C, and keep nothing', async ({ cli, dir }) => {
  const run = cli(['--dashboard'], { env: { TMPDIR: dir } });
  const url = await addressOf(run);
  const unread = await ask(`${url}events`);
  await until(async () => (await snapshotOf(url)).counts.succeeded > 50);
  const files = readdirSync(dir, { recursive: true }).filter((name) =>
    statSync(join(dir, name)).isFile(),
  );
  expect(files.filter((name) => !name.includes('backlog'))).toEqual([]);

  run.child.kill('SIGINT');
  const { code, stdout, stderr } = await run;
  unread.destroy();
  expect([code, readdirSync(dir)]).toEqual([130, []]);
  expect(stdout).not.toMatch(/^ok /m);
  expect(stderr).toMatch(/^Finishing.*\n$/);
});

test.concurrent(
  'a port that is taken is misuse, and writes nothing',
  async ({ cli, serve, dir }) => {
    const { port } = new URL((await serve(() => {})).url);
    const { code, stderr } = await cli(['-', '--out', 'out', '--dashboard', '--port', port]);
    expect(stderr).toMatch(/Cannot serve the dashboard: .*EADDRINUSE/);
    expect([code, readdirSync(dir)]).toEqual([2, []]);
  },
);
