import { brotliCompressSync, gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { echoPath, sha256, test } from './support.js';

const raw = (text) => (request) => request.socket.end(`HTTP/1.1 200 OK\r\n${text}`);
const CUTS = {
  '/short': raw('Content-Length: 100\r\n\r\npart'),
  '/short-close': raw('Connection: close\r\nContent-Length: 100\r\n\r\npart'),
  '/unended': raw('Transfer-Encoding: chunked\r\n\r\n4\r\npart\r\n'),
  '/unended-close': raw('Connection: close\r\nTransfer-Encoding: chunked\r\n\r\n4\r\npart\r\n'),
  '/garbled': raw('Transfer-Encoding: chunked\r\n\r\n4\r\npart\r\nzz\r\n'),
  '/unsent-gzip': raw('Content-Encoding: gzip\r\nContent-Length: 100\r\n\r\n'),
  '/cut-gzip': (_, response) =>
    response.setHeader('content-encoding', 'gzip').end(gzipSync('whole').subarray(0, -6)),
};

test.concurrent('each URL gets a line, and a 404 is not retried', async ({ serve, fetchAll }) => {
  const { url, requests } = await serve((request, response) =>
    response.writeHead(request.url === '/a.txt' ? 200 : 404).end('hello'),
  );
  const run = await fetchAll([`${url}/a.txt`, 'junk \x1b[2J', `${url}/missing`]);
  expect(run.results).toEqual([
    {
      url: `${url}/a.txt`,
      ok: true,
      status: 200,
      bytes: 5,
      sha256: sha256('hello'),
      attempts: 1,
      file: expect.stringMatching(/^files\/a-\w+\.txt$/),
      error: null,
      line: 1,
    },
    {
      url: `${url}/missing`,
      ok: false,
      status: 404,
      bytes: 0,
      sha256: null,
      attempts: 1,
      file: null,
      error: 'HTTP 404 Not Found',
      line: 3,
    },
  ]);
  expect(run.read(run.results[0])).toBe('hello');
  expect(run).toMatchObject({ code: 1, entries: ['files', 'results.jsonl'] });
  expect(requests).toHaveLength(2);
  expect(run.stderr).toBe('line 2: not an http or https URL: junk \\u001b[2J\n');
  expect(run.stdout).toContain(`ok ${url}/a.txt 5 B\n`);
  expect(run.stdout).not.toContain('\x1b');
});

test.concurrent('a cut body is retried, and never kept', async ({ serve, fetchAll }) => {
  const once = await serve((request, response, times) =>
    times === 1 ? CUTS[request.url](request, response) : response.end('whole'),
  );
  const always = await serve((request, response) => CUTS[request.url](request, response));
  const paths = Object.keys(CUTS);
  const urls = [once, always].flatMap(({ url }) => paths.map((path) => url + path));
  const { results, files } = await fetchAll(urls, ['--retries', '1']);
  expect(results).toMatchObject([
    ...paths.map(() => ({ ok: true, attempts: 2, sha256: sha256('whole') })),
    ...paths.map(() => ({ ok: false, attempts: 2, file: null })),
  ]);
  expect(files).toHaveLength(paths.length);
});

test.concurrent('stalled headers and bodies time out', async ({ serve, fetchAll }) => {
  const { url } = await serve((request, response) => {
    if (request.url !== '/headers') response.writeHead(Number(request.url.slice(1))).write('part');
  });
  const urls = [`${url}/headers`, `${url}/200`, `${url}/404`];
  const { results, files } = await fetchAll(urls, ['--timeout', '3', '--retries', '0']);
  expect(results.map(({ error }) => error)).toEqual([
    'Headers Timeout Error',
    'Body Timeout Error',
    'HTTP 404 Not Found',
  ]);
  expect(files).toEqual([]);
});

test.concurrent('an unsolicited encoding is undone, or refused', async ({ serve, fetchAll }) => {
  const replies = {
    '/gzip': ['gzip', gzipSync('plain')],
    '/both': ['gzip, BR', brotliCompressSync(gzipSync('plain'))],
    '/archive.gz': ['gzip', gzipSync('plain')],
    '/unknown': ['rot13', 'cynva'],
    '/false': ['gzip', 'plain'],
    '/empty': ['gzip', ''],
    '/empty-twice': ['gzip, br', ''],
  };
  const { url } = await serve((request, response) => {
    const [encoding, body] = replies[request.url];
    response.setHeader('content-encoding', encoding).end(body);
  });
  const { results } = await fetchAll(Object.keys(replies).map((path) => url + path));
  expect(results).toMatchObject([
    { sha256: sha256('plain') },
    { sha256: sha256('plain') },
    { sha256: sha256(gzipSync('plain')) },
    { ok: false, error: 'Unsupported Content-Encoding: rot13' },
    { ok: false, attempts: 1 },
    { ok: true, bytes: 0 },
    { ok: true, bytes: 0 },
  ]);
});

test.concurrent(
  'https to a plain port fails at once, in plain words',
  async ({ serve, fetchAll }) => {
    const { url } = await serve(echoPath);
    const { results } = await fetchAll([url.replace('http', 'https')]);
    expect(results).toMatchObject([
      { attempts: 1, error: expect.stringMatching(/^TLS error: [a-z ]+$/) },
    ]);
  },
);

test.concurrent('redirects are followed, within reason', async ({ serve, fetchAll }) => {
  const other = await serve((request, response) => response.end(request.headers.authorization));
  const targets = {
    '/near': 'end',
    '/accent': Buffer.from('/é').toString('latin1'),
    '/far': other.url,
    '/loop': '/loop',
    '/file': 'file:///nothing',
  };
  const { url, requests } = await serve((request, response) => {
    const location = targets[request.url];
    if (location) response.writeHead(302, { location }).end();
    else if (request.url === '/whoami') response.end(request.headers.authorization);
    else echoPath(request, response);
  });
  const withLogin = url.replace('//', '//user:secret@');
  const run = await fetchAll([...Object.keys(targets), '/whoami'].map((path) => withLogin + path));
  expect(run.results).toMatchObject([
    { status: 200, attempts: 1, sha256: sha256('/end') },
    { sha256: sha256('/%C3%A9') },
    { ok: true, bytes: 0 },
    { ok: false, error: 'More than 20 redirects' },
    { ok: false, error: 'Redirected to file:///nothing: not an http or https URL' },
    { sha256: sha256(`Basic ${btoa('user:secret')}`) },
  ]);
  expect(requests.filter(({ path }) => path === '/loop')).toHaveLength(21);
  expect(run.stdout).not.toContain('secret');
});
