import { expect } from 'vitest';
import { echoPath, range, test, urlsOf } from './support.js';

const throttle = (response, wait) => response.writeHead(429, { 'retry-after': wait }).end();

test.concurrent('a dead host is given up, and barely troubled', async ({ serve, fetchAll }) => {
  const dead = await serve((_, response) => response.destroy());
  const { code, results } = await fetchAll(urlsOf(dead, 1000), ['--patience', '1']);
  expect(code).toBe(1);
  expect(results.filter(({ ok }) => !ok)).toHaveLength(1000);
  expect(results.filter(({ error }) => error.startsWith('Gave up on')).length).toBeGreaterThan(950);
  expect(dead.requests.length).toBeLessThan(50);
});

test.concurrent('a host that comes back gets all its URLs', async ({ serve, fetchAll }) => {
  const host = await serve((request, response) =>
    host.requests.length <= 10 ? response.destroy() : echoPath(request, response),
  );
  const { code, stdout } = await fetchAll(urlsOf(host, 100));
  expect(code).toBe(0);
  expect(stdout).toMatch(/breaker \S+ open\n[^]*breaker \S+ closed\n/);
});

test.concurrent(
  'broken URLs do not condemn the rest of their host',
  async ({ serve, fetchAll }) => {
    const host = await serve((request, response) =>
      response.writeHead(request.url.startsWith('/good') ? 200 : 500).end(),
    );
    const urls = [...urlsOf(host, 100), ...range(5, (index) => `${host.url}/good${index}`)];
    const { results } = await fetchAll(urls, ['--patience', '0.5', '--retries', '1']);
    expect(results.filter(({ ok }) => ok)).toHaveLength(5);
  },
);

test.concurrent.for([
  ['seconds', () => '1'],
  ['a date', () => new Date(Date.now() + 2000).toUTCString()],
])('Retry-After in %s pauses the whole host', async ([, wait], { serve, fetchAll }) => {
  const host = await serve((request, response) =>
    host.requests.length === 1 ? throttle(response, wait()) : echoPath(request, response),
  );
  const { code, results } = await fetchAll(urlsOf(host, 3), ['--per-host', '1']);
  expect(code).toBe(0);
  expect(results.map(({ attempts }) => attempts)).toEqual([2, 1, 1]);
  expect(host.requests[1].at - host.requests[0].at).toBeGreaterThan(950);
});

test.concurrent('a huge Retry-After fails its URL at once', async ({ serve, fetchAll }) => {
  const host = await serve((request, response) =>
    request.url === '/0' ? throttle(response, '9'.repeat(400)) : echoPath(request, response),
  );
  const { results } = await fetchAll(urlsOf(host, 2), ['--per-host', '1']);
  expect(results).toMatchObject([{ ok: false, status: 429, attempts: 1 }, { ok: true }]);
});

test.concurrent('throttling spends neither retries nor budget', async ({ serve, fetchAll }) => {
  const host = await serve((request, response, times) =>
    times <= 4 ? throttle(response, '0') : echoPath(request, response),
  );
  const { code, stdout } = await fetchAll(urlsOf(host, 100), ['--retries', '1']);
  expect(code).toBe(0);
  expect(stdout).not.toContain('breaker');
});

test.concurrent('a host that only ever throttles is given up', async ({ serve, fetchAll }) => {
  const host = await serve((_, response) => throttle(response, '1'));
  const { results } = await fetchAll(urlsOf(host, 200), ['--patience', '0.2']);
  expect(results.filter(({ ok }) => !ok)).toHaveLength(200);
  expect(host.requests.length).toBeLessThan(50);
});

test.concurrent('a host that stalls every body is given up', async ({ serve, fetchAll }) => {
  const host = await serve((_, response) => response.write('part'));
  const args = ['--timeout', '0.2', '--patience', '0.1', '--per-host', '8'];
  const { results } = await fetchAll(urlsOf(host, 200), args);
  expect(results.filter(({ ok }) => !ok)).toHaveLength(200);
  expect(host.requests.length).toBeLessThan(50);
});

test.concurrent('a host that fails each URL once is not given up', async ({ serve, fetchAll }) => {
  const host = await serve((request, response, times) =>
    times === 1 ? response.writeHead(500).end() : echoPath(request, response),
  );
  expect((await fetchAll(urlsOf(host, 20))).code).toBe(0);
  // A retry goes first, or the breaker would see nothing but first attempts.
  const paths = host.requests.map(({ path }) => path);
  expect(paths.lastIndexOf('/0')).toBeLessThan(paths.indexOf('/19'));
});

test.concurrent('probes do not spend all the retries of one URL', async ({ serve, fetchAll }) => {
  const host = await serve((request, response) =>
    host.requests.length <= 8 ? response.destroy() : echoPath(request, response),
  );
  const { code } = await fetchAll(urlsOf(host, 20), ['--retries', '2', '--per-host', '1']);
  expect(code).toBe(0);
});
