import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { range, test, until } from './support.js';

/** Presses Ctrl-C with two bodies half sent, one URL waiting to retry, and the list still open. */
async function interrupted(serve, cli, signals = ['SIGINT']) {
  const open = [];
  const slow = await serve((_, response) => open.push(response) && response.write('first '));
  const busy = await serve((_, response) => response.writeHead(503, { 'retry-after': '50' }).end());
  const run = cli(['-', '--out', 'out', '--per-host', '2']);
  run.child.stdin.write(`${busy.url}\n${range(200, (index) => `${slow.url}/${index}\n`).join('')}`);
  await until(() => open.length === 2 && run.text.stdout.includes('retry'));
  for (const signal of signals) run.child.kill(signal);
  await until(() => run.text.stderr.includes('Finishing'));
  return { run, open };
}

test.concurrent(
  'Ctrl-C finishes what is running, even if npm repeats it',
  async ({ serve, cli }) => {
    // Two of a kind might merge into one. Either of these may be heard first.
    const { run, open } = await interrupted(serve, cli, ['SIGINT', 'SIGTERM']);
    for (const response of open) response.end('second');
    const { code, results, read, entries } = await run;
    expect(results).toMatchObject([{ ok: false, status: 503 }, { ok: true }, { ok: true }]);
    expect(read(results[1])).toBe('first second');
    expect(code).toBeOneOf([130, 143]);
    expect([open.length, entries]).toEqual([2, ['files', 'results.jsonl']]);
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
