import { expect, test } from 'vitest';
import { runScript } from '../../../test/support/index.js';

const run = (source, flags) =>
  runScript('rate-limiter', `import { RateLimiter } from '@weir/rate-limiter';${source}`, flags);

test.concurrent('a waiter holds the process open, and nothing else does', async () => {
  const result = await run(`
    const slow = new RateLimiter({ limit: 1, interval: 1e9 });
    await slow.acquire();
    await slow.acquire({ timeout: 5 }).catch(() => {});
    const quick = new RateLimiter({ limit: 1, interval: 50 });
    await quick.acquire();
    await quick.run(() => console.log('started'));
    quick.pauseFor(1e9);`);
  expect(result).toMatchObject({ code: 0, stdout: 'started' });
});

test.concurrent.each([
  ['a moving window', { limit: 100, interval: 100 }, 1],
  ['a limit that is never reached', { limit: 1e9, interval: 3_600_000 }, 0.001],
])('memory does not follow the number of calls, with %s', async (_, options, step) => {
  const { stdout } = await run(
    `let time = 0;
    performance.now = () => time;
    const limiter = new RateLimiter(${JSON.stringify(options)});
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    const before = heap();
    let granted = 0;
    for (; granted < 1e6 && limiter.tryAcquire(); granted++) time += ${step};
    console.log(JSON.stringify({ growth: heap() - before, granted, waiting: limiter.waiting }));`,
    ['--expose-gc'],
  );
  const { growth, granted } = JSON.parse(stdout);
  expect(granted).toBe(1e6);
  expect(growth).toBeLessThan(1e6);
});
