import { expect, test } from 'vitest';
import { useFakeTime } from '../../../test/support/index.js';
import { Host } from '../src/engine/host.js';
import { retryRules } from '../src/engine/retries.js';
import { range } from './support.js';

useFakeTime();

function retriesGranted(host, error) {
  const { retryIf } = retryRules(host, 5);
  let granted = 0;
  while (retryIf(error, granted + 1)) granted++;
  return granted;
}

const newHost = () =>
  new Host('http://a', { concurrency: 1, perHost: 1, rate: Infinity, patience: 1000 });

test('in a storm, the budget leaves each URL little more than its first retry', () => {
  const host = newHost();
  const granted = range(1000, () => retriesGranted(host, { name: 'Error', code: 'ECONNRESET' }));
  expect(granted[0]).toBe(5);
  expect(Math.min(...granted)).toBe(1);
  expect(granted.reduce((sum, each) => sum + each)).toBe(1000 + 200 + 50);
});

test('a timeout is retried twice, and a full disk never', () => {
  expect(
    retriesGranted(newHost(), { name: 'BodyTimeoutError', code: 'UND_ERR_BODY_TIMEOUT' }),
  ).toBe(2);
  expect(retriesGranted(newHost(), { name: 'Error', code: 'ENOSPC' })).toBe(0);
});
