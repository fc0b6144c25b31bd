import { appendFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { seededRandom } from '../../../test/support/index.js';
import { echoPath, range, sha256, test, until, urlsOf } from './support.js';

const bodyOf = (name, lines = 1000) => range(lines, (index) => `${name} ${index}\n`).join('');

/** Answers as a server that knows ranges does, but sends only so many bytes and then calls `cut`. */
function sendRange({ headers }, response, body, options) {
  const { etag = '"1"', bytes = Infinity, cut = () => response.destroy(), heedless } = options;
  const fresh = heedless || headers['if-range'] === etag;
  const start = fresh && headers.range ? Number(/\d+/.exec(headers.range)) : 0;
  if (start)
    response.setHeader('content-range', `bytes ${start}-${body.length - 1}/${body.length}`);
  response.writeHead(start ? 206 : 200, { etag, 'content-length': body.length - start });
  if (start + bytes >= body.length) response.end(body.slice(start));
  else response.write(body.slice(start, start + bytes), cut);
}

test.concurrent(
  'a host that cuts every response is finished by ranges',
  async ({ serve, fetchAll }) => {
    const body = bodyOf('a');
    const { url } = await serve((...args) => sendRange(args[0], args[1], body, { bytes: 500 }));
    const { results, entries } = await fetchAll([url], ['--retries', '1']);
    expect(results).toMatchObject([
      { sha256: sha256(body), attempts: Math.ceil(body.length / 500) },
    ]);
    expect(entries).toEqual(['files', 'results.jsonl']);
  },
);

test.concurrent('two versions of a body are never joined', async ({ serve, fetchAll }) => {
  const [before, after] = [bodyOf('a'), bodyOf('b')];
  const later = {
    '/changed': { etag: '"2"' },
    '/heedless': { etag: '"2"', heedless: true },
    '/weak': { etag: 'W/"1"' },
  };
  const { url } = await serve((request, response, times) => {
    const etag = request.url === '/weak' ? 'W/"1"' : '"1"';
    if (times === 1) sendRange(request, response, before, { etag, bytes: 500 });
    else if (request.url in later) sendRange(request, response, after, later[request.url]);
    else if (!request.headers.range) response.end(after);
    else if (request.url === '/refused') response.writeHead(416).end();
    else response.writeHead(206, { 'content-range': `bytes 1-2/${after.length}` }).end('xx');
  });
  const paths = [...Object.keys(later), '/refused', '/misplaced'];
  const { results } = await fetchAll(paths.map((path) => url + path));
  expect(results.map((result) => result.sha256)).toEqual(paths.map(() => sha256(after)));
});

test.concurrent(
  '--resume continues a body that a kill cut short',
  async ({ serve, fetchAll, cli, dir }) => {
    const body = bodyOf('a');
    const asked = [];
    const { url } = await serve((request, response, times) => {
      asked.push(request.headers.range);
      sendRange(request, response, body, times === 1 ? { bytes: 500, cut() {} } : {});
    });
    const killed = fetchAll([url], ['--timeout', '600']);
    const isPart = (name) => /\.partial-.*\/\w{32}$/.test(name) && statSync(join(dir, name)).size;
    await until(() => readdirSync(dir, { recursive: true }).some(isPart));

    const second = await cli(['urls.txt', '--out', 'out', '--resume']);
    expect(second.stderr).toContain(`process ${killed.child.pid} is still fetching there`);
    killed.child.kill('SIGKILL');
    await killed;

    const { code, results, read, entries } = await fetchAll([url], ['--resume']);
    expect([code, results.map(read), entries]).toEqual([0, [body], ['files', 'results.jsonl']]);
    expect(asked).toEqual([undefined, 'bytes=500-']);
  },
);

test.concurrent(
  '--resume fetches what is missing, changed or new',
  async ({ serve, fetchAll, dir }) => {
    const host = await serve(echoPath);
    const urls = urlsOf(host, 5);
    const first = await fetchAll(urls.slice(0, 4), ['--resume']);
    rmSync(join(dir, 'out', first.results[1].file));
    writeFileSync(join(dir, 'out', first.results[2].file), '/x');
    appendFileSync(join(dir, 'out/results.jsonl'), '{"url":"http://torn');

    const { results, read, stdout } = await fetchAll([urls[4], ...urls.slice(0, 3)], ['--resume']);
    const lines = results.map((result) => `${result.line} ${read(result)}`);
    // The last is no longer listed, but its file is still there.
    expect(lines.sort()).toEqual(['1 /4', '2 /0', '3 /1', '4 /2', '4 /3']);
    const again = host.requests.slice(4).map(({ path }) => path);
    expect(again.sort()).toEqual(['/1', '/2', '/4']);
    expect(stdout).toMatch(/^3 fetched .* 1 already there, 0 failed/m);
  },
);

test.concurrent('--resume survives a kill at any moment', async ({ serve, fetchAll }) => {
  const random = seededRandom(Number(process.env.SEED ?? 1));
  let run;
  let requestsLeft;
  const host = await serve((request, response) => {
    const { child } = run;
    if (--requestsLeft === 0) setTimeout(() => child.kill('SIGKILL'), random() * 5);
    sendRange(request, response, bodyOf(request.url), {
      bytes: 4000 + Math.floor(random() * 9000),
    });
  });
  const urls = [...urlsOf(host, 40), `${host.url}/0`];
  for (let kills = 0; kills < 4; kills++) {
    requestsLeft = 1 + Math.floor(random() * 15);
    run = fetchAll(urls, ['--resume']);
    await run.closed;
  }
  requestsLeft = Infinity;
  const { code, results, read, entries, files } = await (run = fetchAll(urls, ['--resume']));
  expect(results.map(({ url }) => url)).toEqual(urls);
  expect(results.map(read)).toEqual(urls.map((url) => bodyOf(new URL(url).pathname)));
  expect(results.map((result) => result.sha256)).toEqual(results.map(read).map(sha256));
  expect([code, entries, files.length]).toEqual([0, ['files', 'results.jsonl'], 40]);
});
