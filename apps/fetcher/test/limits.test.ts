import { expect, vi } from 'vitest';
import { echoPath, gauge, range, test, until, urlsOf } from './support.js';

test.concurrent('--concurrency holds over all hosts', async ({ serve, fetchAll }) => {
  const handler = gauge(echoPath);
  const hosts = await Promise.all(range(3, () => serve(handler)));
  let connections = 0;
  hosts[0].server.on('connection', () => connections++);
  const urls = hosts.flatMap((host) => urlsOf(host, 15));
  expect((await fetchAll(urls, ['--concurrency', '3', '--per-host', '2'])).code).toBe(0);
  expect(handler.peak).toBeLessThanOrEqual(3);
  expect(connections).toBeLessThanOrEqual(2);
});

test.concurrent(
  '--per-host holds when hosts redirect to each other',
  async ({ serve, fetchAll }) => {
    const handlers = range(2, (index) =>
      gauge((request, response) => {
        if (request.url.startsWith('/end')) return echoPath(request, response);
        response.writeHead(307, { location: `${hosts[1 - index].url}/end${request.url}` }).end();
      }, 2),
    );
    const hosts = await Promise.all(handlers.map(serve));
    const urls = hosts.flatMap((host) => urlsOf(host, 100));
    const { code, results } = await fetchAll(urls, ['--per-host', '1']);
    expect([code, results.length]).toEqual([0, 200]);
    expect(handlers.map(({ peak }) => peak)).toEqual([1, 1]);
  },
);

test.concurrent('--rate holds for redirects too', async ({ serve, fetchAll }) => {
  const target = await serve(echoPath);
  const redirect = (_, response) => response.writeHead(302, { location: target.url }).end();
  const sources = await Promise.all(range(10, () => serve(redirect)));
  const urls = sources.map(({ url }) => url);
  const startedAt = performance.now();
  expect((await fetchAll(urls, ['--rate', '5', '--concurrency', 'auto'])).code).toBe(0);
  // A busy machine can only make the last one later.
  expect(target.requests.at(-1).at - startedAt).toBeGreaterThan(9 * 200);
});

test.concurrent('--concurrency auto grows while that helps', async ({ serve, fetchAll }) => {
  const handler = gauge(echoPath, 100);
  const urls = urlsOf(await serve(handler), 300);
  expect((await fetchAll(urls, ['--concurrency', 'auto', '--per-host', '64'])).code).toBe(0);
  expect(handler.peak).toBeGreaterThan(5);
});

test.concurrent('--concurrency auto has a worker for each host', async ({ serve, fetchAll }) => {
  const stuck = await Promise.all(range(8, () => serve(() => {})));
  const urls = [...stuck.map(({ url }) => url), ...urlsOf(await serve(echoPath), 20)];
  const { text } = fetchAll(urls, ['--concurrency', 'auto', '--timeout', '600']);
  await vi.waitFor(() => expect(text.stdout.match(/^ok /gm)).toHaveLength(20), 50_000);
});

test.concurrent('thousands of URLs of a stuck host delay no other', async ({ serve, fetchAll }) => {
  const stuck = await serve(() => {});
  const fast = await serve(echoPath);
  const urls = [...urlsOf(stuck, 10_000), ...urlsOf(fast, 20)];
  const { text } = fetchAll(urls, ['--concurrency', '4', '--timeout', '600']);
  await vi.waitFor(() => expect(text.stdout.match(/^ok /gm)).toHaveLength(20), 50_000);
  expect(stuck.requests).toHaveLength(2);
});

test.concurrent('a higher priority overtakes a long list', async ({ serve, fetchAll }) => {
  const held = [];
  let answer = (request, response) => held.push([request, response]);
  const host = await serve((...args) => answer(...args));
  const marker = await serve((request, response) => {
    answer = gauge(echoPath, 1);
    for (const args of held) answer(...args);
    echoPath(request, response);
  });
  const urls = [`${host.url}/first`, `${host.url}/low low`, ...urlsOf(host, 100)];
  await fetchAll([...urls, `${host.url}/urgent critical`, marker.url], ['--per-host', '1']);
  const paths = host.requests.map(({ path }) => path);
  expect(paths.slice(0, 20)).toContain('/urgent');
  expect(paths.at(-1)).toBe('/low');
});

test.concurrent('a host that serves two at once loses no file', async ({ serve, fetchAll }) => {
  let open = 0;
  const host = await serve((request, response) => {
    if (open === 2) return response.writeHead(503).end();
    open++;
    setTimeout(() => (open--, echoPath(request, response)), 20);
  });
  const { code, stderr } = await fetchAll(urlsOf(host, 120), ['--log']);
  expect(code).toBe(0);
  const events = stderr.match(/.+/g).map((line) => JSON.parse(line));
  const cuts = events.filter(({ key, limit }) => key === host.url && limit <= 2);
  expect(cuts[0]).toMatchObject({ msg: 'scale', reason: expect.any(String) });
});

test.concurrent('slow hosts do not gather every worker', async ({ serve, fetchAll }) => {
  const held = [];
  const slow = await Promise.all(range(2, () => serve((_, response) => held.push(response))));
  const marker = await serve(echoPath);
  const urls = [...slow.flatMap((host) => urlsOf(host, 50)), ...urlsOf(marker, 20)];
  const { text } = fetchAll(urls, ['--concurrency', '4', '--timeout', '600']);
  // Each answer frees one worker. Taken in the list's order, the last host would wait for 49.
  await until(() => held.length === 4);
  let answers = 0;
  await until(() => {
    if (marker.requests.length === 0 && held.length === 4) held.shift().end(`${++answers}`);
    return text.stdout.split(`ok ${marker.url}/`).length > 20;
  });
  expect(answers).toBeLessThan(10);
});

test.concurrent('a long download is not a long probe', async ({ serve, fetchAll }) => {
  let download;
  const host = await serve((request, response) => {
    if (host.requests.length <= 8) response.destroy();
    else if (download) echoPath(request, response);
    else (download = response).write('first');
  });
  const run = fetchAll(urlsOf(host, 12), ['--timeout', '600']);
  await until(() => /breaker \S+ closed/.test(run.text.stdout));
  download.end();
  expect((await run).code).toBe(0);
});
