import { AsyncLocalStorage } from 'node:async_hooks';
import { hedge, retry, withFallback } from '@weir/retry';
import { expect, test } from 'vitest';
import { runScript } from '../../../test/support/index.js';

test("every attempt sees its own caller's async context", async () => {
  const storage = new AsyncLocalStorage();
  const { signal } = new AbortController();
  const hangOnce = ({ attempt }) => (attempt === 1 ? new Promise(() => {}) : storage.getStore());
  const all = () =>
    Promise.all([
      retry(hangOnce, { signal, runTimeout: 1, backoff: 1 }),
      hedge(hangOnce, { signal, delay: 1 }),
      withFallback(hangOnce, () => storage.getStore(), { signal, runTimeout: 1 }),
    ]);
  const seen = await Promise.all([storage.run('a', all), storage.run('b', all)]);
  expect(seen).toEqual([
    ['a', 'a', 'a'],
    ['b', 'b', 'b'],
  ]);
});

test('a delay holds the process open, and nothing does afterwards', async () => {
  const source = `
    import { hedge, retry, RetryBudget, withTimeout } from '@weir/retry';
    const long = 40 * 86_400_000;
    const options = { backoff: 20, deadline: long, runTimeout: long / 2, budget: new RetryBudget() };
    const attempt = await retry(({ attempt }) => (attempt < 3 ? Promise.reject() : attempt), options);
    await hedge(() => 1, { delay: long });
    await withTimeout(() => 1, long);
    console.log(attempt);
  `;
  expect(await runScript('retry', source)).toEqual({ code: 0, stdout: '3', stderr: '' });
});
