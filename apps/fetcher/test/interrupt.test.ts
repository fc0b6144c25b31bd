import { setTimeout as sleep } from 'node:timers/promises';
import { expect, vi } from 'vitest';
import { range, test } from './support.js';

/** Presses Ctrl-C with two bodies half sent, one URL waiting to retry, and the list still open. */
async function interrupted(serve, cli) {
  const open = [];
  const slow = await serve((_, response) => open.push(response) && response.write('first '));
  const busy = await serve((_, response) => response.writeHead(503, { 'retry-after': '50' }).end());
  const run = cli(['-', '--out', 'out', '--per-host', '2']);
  run.child.stdin.write(`${busy.url}\n${range(200, (index) => `${slow.url}/${index}\n`).join('')}`);
  await vi.waitUntil(() => open.length === 2 && run.text.stdout.includes('retry'), 50_000);
  run.child.kill('SIGINT');
  await vi.waitUntil(() => run.text.stderr.includes('Finishing'), { timeout: 50_000, interval: 1 });
  return { run, open };
}

test.concurrent(
  'Ctrl-C finishes what is running, even if npm repeats it',
  async ({ serve, cli }) => {
    const { run, open } = await interrupted(serve, cli);
    run.child.kill('SIGINT');
    await sleep(100);
    for (const response of open) response.end('second');
    const { code, results, read, entries } = await run;
    expect(results).toMatchObject([{ ok: false, status: 503 }, { ok: true }, { ok: true }]);
    expect(read(results[1])).toBe('first second');
    expect([code, open.length, entries]).toEqual([130, 2, ['files', 'results.jsonl']]);
  },
);

test.concurrent('a second Ctrl-C aborts, and leaves no part of a file', async ({ serve, cli }) => {
  const { run } = await interrupted(serve, cli);
  await sleep(1100);
  run.child.kill('SIGINT');
  const { code, results, files, entries } = await run;
  expect(results.slice(1).map(({ error }) => error)).toEqual(['Interrupted', 'Interrupted']);
  expect([code, files, entries]).toEqual([130, [], ['files', 'results.jsonl']]);
});
