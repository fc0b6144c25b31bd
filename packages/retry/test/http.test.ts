import { once } from 'node:events';
import { createServer } from 'node:http';
import { CircuitOpenError, ClosedError } from '@weir/core';
import { isTransient, parseRetryAfter, TimeoutError } from '@weir/retry';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { useFakeTime } from '../../../test/support/index.js';

describe('parseRetryAfter', () => {
  useFakeTime();
  beforeEach(() => {
    // Not UTC, so that a date read as local time comes out wrong.
    vi.stubEnv('TZ', 'Asia/Tokyo');
    vi.setSystemTime(Date.UTC(2030, 2, 5, 12, 0, 0));
  });
  afterEach(() => void vi.unstubAllEnvs());

  test.each([
    ['120', 120_000],
    [' 0 ', 0],
    ['1.1', 1100],
    ['2031', 2_031_000],
    ['Tue, 05 Mar 2030 12:00:30 GMT', 30_000],
    ['Tuesday, 05-Mar-30 12:00:30 GMT', 30_000],
    ['Tue Mar  5 12:00:30 2030', 30_000],
    ['Tue, 05 Mar 2030 11:00:00 GMT', 0],
  ])('%j is %d ms', (header, ms) => {
    expect(parseRetryAfter(header)).toBe(ms);
  });

  test.each([
    null,
    undefined,
    '',
    ' ',
    '-1',
    '1e3',
    '0x10',
    '5s',
    'soon 5',
    'Infinity',
    '1, 2',
    'Tue, 45 Mar 2030 12:00:30 GMT',
  ])('%j is no hint', (header) => {
    expect(parseRetryAfter(header)).toBeUndefined();
  });
});

describe('isTransient', () => {
  test.each([
    { code: 'ECONNRESET' },
    { code: 'EAI_AGAIN' },
    { status: 408 },
    { status: 429 },
    { statusCode: 502 },
    { status: 'error', statusCode: 503 },
    { response: { status: 504 } },
    { cause: { cause: { code: 'ETIMEDOUT' } } },
    new AggregateError([new Error(), { code: 'ECONNREFUSED' }]),
    new TimeoutError(),
    new CircuitOpenError(),
    new DOMException('', 'TimeoutError'),
  ])('accepts %j', (error) => {
    expect(isTransient(error)).toBe(true);
  });

  test.each([
    undefined,
    null,
    'ECONNRESET',
    new TypeError('x is not a function'),
    new DOMException('', 'AbortError'),
    { code: 'ENOTFOUND' },
    { status: 404, response: null },
    { status: 500 },
    new ClosedError('closed', { cause: new TimeoutError() }),
  ])('refuses %j', (error) => {
    expect(isTransient(error)).toBe(false);
  });

  test('a cycle of causes ends', () => {
    const error = new Error();
    error.cause = { cause: error };
    expect(isTransient(error)).toBe(false);
  });

  test.each([
    ['a dropped connection', (request) => request.socket.destroy()],
    [
      'a cut body',
      (request, response) =>
        response.writeHead(200, { 'content-length': 9 }).write('x', () => request.socket.end()),
    ],
  ])('accepts what fetch really throws for %s', async (_, handler) => {
    const server = createServer(handler).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const body = fetch(`http://127.0.0.1:${server.address().port}`).then((response) =>
      response.text(),
    );
    await expect(body).rejects.toSatisfy(isTransient);
  });
});
