// The errors of real clients are checked in test/clients. These are the rules and their edges.
import {
  ensureOk,
  HttpError,
  isTransient,
  retry,
  retryAfterOf,
  RetryPolicy,
  statusOf,
} from '@weir/retry';
import { describe, expect, test, vi } from 'vitest';

const slack = { code: 'slack_webapi_rate_limited_error', retryAfter: 2 };

test.each([
  [{ status: 404 }, 404],
  [{ status: 'error', statusCode: 503 }, 503],
  [{ response: { statusCode: 429 } }, 429],
  [{ $metadata: { httpStatusCode: 400 } }, 400],
  [{ cause: { response: { status: 502 } } }, 502],
  [{ status: 404, retryable: false, cause: { status: 503 } }, 404],
  [slack, 429],
  [{ status: 1 }, undefined],
  [{ status: '503' }, undefined],
  [{ status: 503.5 }, undefined],
])('the status of %j is %s', (error, status) => {
  expect(statusOf(error)).toBe(status);
});

test.each([
  [{ retryAfter: 250, headers: { 'retry-after': '9' } }, 250],
  [{ retryAfter: Infinity }, Infinity],
  [{ retryAfter: NaN, headers: { 'retry-after': '9' } }, 9000],
  [{ headers: new Headers({ 'Retry-After': '2' }) }, 2000],
  [{ responseHeaders: { 'retry-after': 2 } }, 2000],
  [{ response: { headers: { 'Retry-After': ['2', '3'] } } }, 2000],
  [{ $response: { headers: { 'retry-after': '0' } } }, 0],
  [{ headers: { 'retry-after': '2', 'retry-after-ms': '1500.5' } }, 1500.5],
  [{ headers: { 'retry-after': '2', 'retry-after-ms': '-1' } }, 2000],
  [{ headers: {}, response: { headers: { 'retry-after': '2' } } }, 2000],
  [{ cause: { headers: { 'retry-after': '2' } } }, 2000],
  [slack, 2000],
  [{ retryAfter: -1 }, undefined],
  [{ headers: { 'retry-after': 'soon', 'retry-after-ms': '' } }, undefined],
])('the hint of %j is %s', (error, hint) => {
  expect(retryAfterOf(error)).toBe(hint);
});

test.each([
  [{ status: 529 }, true],
  [{ name: 'ThrottlingException', $metadata: { httpStatusCode: 400 } }, true],
  [new (class PoolTimeoutError extends Error {})(), true],
  [new Error('Request timed out.'), true],
  [{ original: { code: 'ECONNRESET' } }, true],
  [{ code: 14, details: '' }, true],
  [new DOMException('Its code is 14', 'NamespaceError'), false],
  [{ name: 'InvalidThrottlingConfigException' }, false],
  [{ status: 404, headers: { 'retry-after': '1' } }, false],
  [{ retryable: false, status: 503 }, false],
])('isTransient(%j) is %s', (error, transient) => {
  expect(isTransient(error)).toBe(transient);
});

test('nothing that can be thrown makes a reader throw or hang', () => {
  const { proxy, revoke } = Proxy.revocable([], {});
  revoke();
  const endless = () => Object.defineProperty({}, 'cause', { get: endless });
  const fail = () => {
    throw new Error('unreadable');
  };
  const odd = [undefined, null, 'text', 1n, Symbol(), Object.create(null), proxy, { get: fail }];
  const keys = ['cause', 'errors', 'headers', 'response', 'name', 'status', 'retryAfter'];
  const errors = [
    endless(),
    ...odd,
    ...odd.map((value) => ({ headers: { 'retry-after': value } })),
    ...keys.flatMap((key) => odd.map((value) => ({ [key]: value }))),
    ...keys.map((key) => Object.defineProperty({}, key, { get: fail })),
  ];
  for (const error of errors) {
    const read = [statusOf(error), retryAfterOf(error), isTransient(error)];
    expect(read).toEqual([undefined, undefined, false]);
  }
});

test("a policy's hint is what its retryAfter reads, up to maxRetryAfter", () => {
  const error = { headers: { 'retry-after': '90' } };
  const hint = (options) => new RetryPolicy(options).hint(error);
  expect(hint(0)).toBe(60_000);
  expect(hint({ maxRetryAfter: Infinity })).toBe(90_000);
  expect(hint({ retryAfter: () => 7 })).toBe(7);
  for (const none of [undefined, NaN, -1]) expect(hint({ retryAfter: () => none })).toBeUndefined();
  expect(() => hint({ retryAfter: () => '7' })).toThrow('The result of retryAfter must be');
});

describe('ensureOk', () => {
  const refusal = (response) =>
    Promise.resolve(response)
      .then(ensureOk)
      .catch((error) => error);

  test('returns a good response unread', async () => {
    expect(await ensureOk(new Response('body')).text()).toBe('body');
  });

  test('cancels the body of a bad one, and keeps its status and hint', async () => {
    const cancel = vi.fn();
    const init = { status: 429, statusText: 'Slow down', headers: { 'retry-after': '3' } };
    const response = new Response(new ReadableStream({ cancel }), init);
    Object.defineProperty(response, 'url', { value: 'https://example.com/a?key=secret' });
    const error = await refusal(response);
    expect(error).toBeInstanceOf(HttpError);
    expect(error.message).toBe('HTTP 429 Slow down from https://example.com/a');
    expect([statusOf(error), retryAfterOf(error), isTransient(error)]).toEqual([429, 3000, true]);
    expect(cancel).toHaveBeenCalledOnce();
  });

  test('a body that is absent, read or cloned is no obstacle', async () => {
    const [absent, read, cloned] = [null, 'a', 'b'].map(
      (body) => new Response(body, { status: 500 }),
    );
    await read.text();
    const clone = cloned.clone();
    for (const response of [absent, read, cloned]) {
      expect((await refusal(response)).message).toBe('HTTP 500');
    }
    expect(await clone.text()).toBe('b');
  });

  test.each([
    [404, 1],
    [408, 2],
    [429, 2],
    [500, 2],
  ])('by default a %d gets %d attempts', async (status, attempts) => {
    const fn = vi.fn(() => ensureOk(new Response(null, { status })));
    await expect(retry(fn, { retries: 1, backoff: 0 })).rejects.toMatchObject({ status });
    expect(fn).toHaveBeenCalledTimes(attempts);
  });

  test('a forgotten await is named', () => {
    expect(() => ensureOk(Promise.resolve(new Response()))).toThrow('await the fetch first');
  });
});
