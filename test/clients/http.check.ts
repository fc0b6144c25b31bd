import { createServer } from 'node:http';
import { WebClient } from '@slack/web-api';
import { describe, expect, test, vi } from 'vitest';
import {
  ensureOk,
  isTransient,
  retry,
  retryAfterOf,
  statusOf,
} from '../../packages/retry/dist/index.js';
import { clients } from './http-clients.js';
import { closedPort, failureOf, HOST, listen } from './loopback.js';

vi.stubEnv('AWS_EC2_METADATA_DISABLED', 'true');

const serve = async (handler) => `http://${HOST}:${await listen(createServer(handler))}`;
const reply =
  (status, headers, body = {}) =>
  (_, response) =>
    response
      .writeHead(status, { 'content-type': 'application/json', ...headers })
      .end(JSON.stringify(body));
const verdict = (error) => [statusOf(error), retryAfterOf(error), isTransient(error)];

describe.each(Object.entries(clients))('%s', (name, call) => {
  const failure = async (handler, options) => failureOf(call(await serve(handler), options));

  test('a 429 is waited out with no option set', async () => {
    const arrivals = [];
    const url = await serve((request, response) => {
      const first = arrivals.push(performance.now()) === 1;
      (first ? reply(429, { 'retry-after-ms': '300' }) : reply(200))(request, response);
    });
    await retry(() => call(url));
    expect(arrivals).toHaveLength(2);
    // The default backoff alone is at most 100 ms.
    expect(arrivals[1] - arrivals[0]).toBeGreaterThanOrEqual(300);
  });

  test.each([429, 503, 529])('a %d is transient, and its Retry-After is read', async (status) => {
    const error = await failure(reply(status, { 'Retry-After': '2' }));
    expect(verdict(error)).toEqual([status, 2000, true]);
  });

  test.each([400, 401, 404, 422, 500])('a %d is not transient', async (status) => {
    expect(verdict(await failure(reply(status)))).toEqual([status, undefined, false]);
  });

  test('a refused connection is transient', async () => {
    expect(await failureOf(call(`http://${HOST}:${await closedPort()}`))).toSatisfy(isTransient);
  });

  test('a dropped connection is transient', async () => {
    expect(await failure(({ socket }) => socket.destroy())).toSatisfy(isTransient);
  });

  // Octokit catches this failure, and resolves as if the body were empty.
  test.skipIf(name === 'octokit')('a body that is cut short is transient', async () => {
    const headers = { 'content-type': 'application/json', 'content-length': 99 };
    const cut = ({ socket }, response) =>
      response.writeHead(200, headers).write('{', () => socket.end());
    expect(await failure(cut)).toSatisfy(isTransient);
  });

  test("the client's timeout is transient", async () => {
    expect(await failure(() => {}, { timeout: 50 })).toSatisfy(isTransient);
  });

  test("the caller's abort is not transient", async () => {
    const caller = new AbortController();
    const error = await failure(() => caller.abort(), { signal: caller.signal });
    expect(error).not.toSatisfy(isTransient);
  });
});

test.each([
  ['ThrottlingException', true],
  ['ProvisionedThroughputExceededException', true],
  ['RequestLimitExceeded', true],
  ['ValidationException', false],
])("whether AWS's %s, which is a 400, is transient: %s", async (type, transient) => {
  const url = await serve(reply(400, {}, { __type: `com.amazonaws.dynamodb.v20120810#${type}` }));
  const error = await failureOf(clients.aws(url));
  expect([error.name, ...verdict(error)]).toEqual([type, 400, undefined, transient]);
});

test.each([
  ['a rate limit', reply(429, { 'retry-after': '2' }), [429, 2000, true]],
  ['a 503', reply(503, { 'retry-after': '2' }), [503, 2000, true]],
  ['a 404', reply(404), [404, undefined, false]],
  [
    'a refusal',
    reply(200, {}, { ok: false, error: 'invalid_auth' }),
    [undefined, undefined, false],
  ],
  ['a dropped connection', ({ socket }) => socket.destroy(), [undefined, undefined, true]],
])("Slack's error for %s is understood", async (_, handler, expected) => {
  const slack = new WebClient('dummy', {
    slackApiUrl: `${await serve(handler)}/`,
    retryConfig: { retries: 0 },
    rejectRateLimitedCalls: true,
    logLevel: 'error',
  });
  expect(verdict(await failureOf(slack.auth.test()))).toEqual(expected);
});

test('ensureOk frees the connection of a body that never ends', async () => {
  let url;
  const closed = new Promise((resolve) => {
    url = serve((_, response) => response.on('close', resolve).writeHead(503).write('busy'));
  });
  // Held, so that it is not the garbage collector that frees it.
  const response = await fetch(await url);
  expect(() => ensureOk(response)).toThrow('HTTP 503');
  await closed;
  expect(response.bodyUsed).toBe(true);
});
