import { expect, test } from 'vitest';
import { runScript } from '../../../test/support/index.js';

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
