import { AsyncLocalStorage } from 'node:async_hooks';
import { hedge, retry, withFallback } from '@weir/retry';
import { expect, test } from 'vitest';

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
