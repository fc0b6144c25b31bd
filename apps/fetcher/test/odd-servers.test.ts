import { once } from 'node:events';
import { readdirSync, symlinkSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { echoPath, range, sha256, test, until, urlsOf } from './support.js';

const hashes = (results) => results.map((result) => result.sha256 ?? result.error);
const redirect = (response, location, headers) =>
  response.writeHead(302, { location, ...headers }).end();

test.concurrent('a close straight after a whole body is no cut', async ({ serve, fetchAll }) => {
  const bodies = range(24, (index) => 'x'.repeat(65_536 * (1 + index) - (index % 2) * 40));
  const host = await serve(({ url, socket }) => {
    const body = bodies[url.slice(1)];
    const framed =
      url.slice(1) % 3
        ? `Content-Length: ${body.length}\r\n\r\n${body}`
        : `Transfer-Encoding: chunked\r\n\r\n${body.length.toString(16)}\r\n${body}\r\n0\r\n\r\n`;
    socket.end(`HTTP/1.1 200 OK\r\nKeep-Alive: timeout=1\r\n${framed}`);
  });
  const { results } = await fetchAll(urlsOf(host, bodies.length), ['--retries', '0']);
  expect(hashes(results)).toEqual(bodies.map(sha256));
});

test.concurrent(
  'with no length, a close ends a body and a reset cuts it',
  async ({ serve, fetchAll }) => {
    const { url } = await serve(({ url, socket }, _, times) => {
      if (times > 1) return socket.end('HTTP/1.1 200 OK\r\n\r\nwhole');
      // Node hears of a reset in one way if it comes with the data, and in another if it comes later.
      const reset = () => socket.resetAndDestroy();
      socket.write('HTTP/1.1 200 OK\r\n\r\npart', () =>
        url === '/at-once' ? reset() : setTimeout(reset, 100),
      );
    });
    const { results } = await fetchAll([`${url}/at-once`, `${url}/later`]);
    expect(results).toMatchObject(range(2, () => ({ attempts: 2, sha256: sha256('whole') })));
  },
);

test.concurrent('odd encodings give the file that was meant', async ({ serve, fetchAll }) => {
  const packed = gzipSync('plain');
  const cases = {
    '/none': ['none', 'plain', 'plain'],
    '/charset': ['UTF-8', 'plain', 'plain'],
    '/aws': ['aws-chunked', 'plain', 'plain'],
    '/aws-gzip': ['gzip,aws-chunked', packed, 'plain'],
    '/raw': ['deflate', deflateRawSync('plain'), 'plain'],
    '/wrapped': ['deflate', deflateSync('plain'), 'plain'],
    '/a.tar.gz': ['gzip', packed, packed],
    '/named': ['gzip', packed, packed],
  };
  const { url } = await serve((request, response) => {
    if (request.url === '/a.tar.gz') return redirect(response, '/blob');
    if (request.url === '/named') response.setHeader('content-disposition', 'x; filename="a.tgz"');
    const [encoding, body] = cases[request.url] ?? cases['/a.tar.gz'];
    response.setHeader('content-encoding', encoding).end(body);
  });
  const { results } = await fetchAll(Object.keys(cases).map((path) => url + path));
  expect(hashes(results)).toEqual(Object.values(cases).map(([, , saved]) => sha256(saved)));
});

test.concurrent('big headers, early hints, Accept and a bare ?', async ({ serve, fetchAll }) => {
  const { url } = await serve((request, response) => {
    response.writeEarlyHints({ link: '</a>; rel=preload' });
    response.setHeader('x-big', 'x'.repeat(100_000)).end(request.headers.accept + request.url);
  });
  const { results, read } = await fetchAll([`${url}/a?`, `${url}/a?#b`, `${url}/a#b?`]);
  expect(results.map(read)).toEqual(['*/*/a?', '*/*/a?', '*/*/a']);
});

test.concurrent(
  'a login and --header go to the listed origin alone',
  async ({ serve, fetchAll }) => {
    const handler = ({ url, headers }, response) => {
      const location = { '/same': `${home.url}/end`, '/away': `${away.url}/end` }[url];
      if (url === '/round') redirect(response, `${away.url}/same`);
      else if (location) redirect(response, location);
      else response.end(`${headers.authorization} ${headers['x-key']} ${headers['user-agent']}`);
    };
    const [home, away] = [await serve(handler), await serve(handler)];
    const { results, read } = await fetchAll(
      ['/same', '/away', '/round'].map((path) => home.url.replace('//', '//me:pw@') + path),
      ['--header', 'X-Key: a', '--header', 'x-key:b', '--header', 'User-Agent: mine'],
    );
    const trusted = `Basic ${btoa('me:pw')} a, b mine`;
    expect(results.map(read)).toEqual([trusted, 'undefined undefined weir-fetch', trusted]);
  },
);

test.concurrent('a cookie lasts for the redirects of one URL', async ({ serve, fetchAll }) => {
  const { url } = await serve(({ url, headers }, response) => {
    const cookies = ['seen=1; Path=/', 'elsewhere=1; Path=/other', 'foreign=1; Domain=a.test'];
    if (url === '/gate') redirect(response, '/file', { 'set-cookie': cookies });
    else if (url === '/file' && !headers.cookie.includes('seen')) redirect(response, '/gate');
    else response.end(headers.cookie);
  });
  const args = ['--per-host', '1', '--header', 'Cookie: mine=1'];
  const { results, read } = await fetchAll([`${url}/file`, `${url}/plain low`], args);
  expect(results.map(read)).toEqual(['mine=1; seen=1', 'mine=1']);
});

test.concurrent(
  '--max-size refuses what is larger, however it comes',
  async ({ serve, fetchAll }) => {
    const { url } = await serve(async ({ url }, response) => {
      response.setHeader('etag', '"1"');
      if (url === '/bomb') response.setHeader('content-encoding', 'gzip');
      if (url === '/bomb') response.end(gzipSync(Buffer.alloc(5_000_000)));
      else if (url === '/declared') response.setHeader('content-length', 1e12).flushHeaders();
      else if (url !== '/endless') response.end('x'.repeat(url.slice(1)));
      else for (;;) if (!response.write('x'.repeat(10_000))) await once(response, 'drain');
    });
    const urls = ['/102400', '/102401', '/declared', '/endless', '/bomb'].map((path) => url + path);
    const { results, entries, files } = await fetchAll(urls, ['--max-size', '100K']);
    expect(results).toMatchObject([
      { bytes: 102_400 },
      ...range(4, () => ({ attempts: 1, error: 'Larger than --max-size, which is 102400 bytes' })),
    ]);
    expect([entries, files.length]).toEqual([['files', 'results.jsonl'], 1]);
  },
);

test.concurrent('--proxy carries every request', async ({ serve, fetchAll }) => {
  const host = await serve(echoPath);
  const login = `Basic ${btoa('me:pw')}`;
  const proxy = await serve(({ url, headers }, response) => {
    if (headers['proxy-authorization'] !== login) return response.writeHead(407).end();
    httpRequest(host.url + new URL(url).pathname, (answer) => answer.pipe(response)).end();
  });
  const tunnels = [];
  proxy.server.on('connect', ({ url }, socket) => {
    tunnels.push(url);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  const urls = [`${host.url}/a`, host.url.replace('http', 'https')];
  const run = await fetchAll(urls, ['--proxy', proxy.url.replace('//', '//me:pw@')]);
  expect(hashes(run.results)).toEqual([sha256('/a'), expect.stringContaining('403')]);
  expect(proxy.requests.map(({ path }) => path)).toEqual([urls[0]]);
  expect(tunnels).toEqual([new URL(host.url).host]);

  const refused = await fetchAll([urls[0]], ['--proxy', proxy.url]);
  expect(refused.results).toMatchObject([{ attempts: 1, error: expect.stringContaining('407') }]);
});

test.concurrent.skipIf(process.platform !== 'linux')(
  'a full disk stops the run, and says why',
  async ({ serve, cli, dir }) => {
    const host = await serve(echoPath);
    const urls = urlsOf(host, 200);
    const run = cli(['-', '--out', 'out']);
    const isScratch = (name) => name.startsWith('out/.partial-');
    const scratch = await until(() => readdirSync(dir, { recursive: true }).find(isScratch));
    for (const url of urls) symlinkSync('/dev/full', join(dir, scratch, sha256(url).slice(0, 32)));
    run.child.stdin.end(urls.join('\n'));
    const { code, stderr } = await run;
    expect(stderr).toMatch(/^weir-fetch: Cannot write to .*no space left on device/);
    expect(code).toBe(1);
    expect(host.requests.length).toBeLessThanOrEqual(8);
  },
);
