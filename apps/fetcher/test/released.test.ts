import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { echoPath, sha256, test } from './support.js';

/** A list and its output, as version 0.1.0 left them. Never write them again with newer code. */
const RELEASED = fileURLToPath(new URL('fixtures/released', import.meta.url));
const storedText = readFileSync(join(RELEASED, 'out/results.jsonl'), 'utf8');
const stored = storedText
  .trimEnd()
  .split('\n')
  .map((line) => JSON.parse(line));

test('a run in a released folder keeps its results and files, and writes the same fields', async ({
  dir,
  serve,
  fetchAll,
}) => {
  cpSync(RELEASED, dir, { recursive: true });
  const { results, read } = await fetchAll([(await serve(echoPath)).url]);
  expect(readFileSync(join(dir, 'out/results.1.jsonl'), 'utf8')).toBe(storedText);
  const saved = stored.filter(({ ok }) => ok);
  expect(saved).toHaveLength(3);
  for (const result of saved) expect(sha256(read(result))).toBe(result.sha256);
  for (const [field, value] of Object.entries(saved[0])) {
    expect(results[0][field]).toBeTypeOf(typeof value);
  }
});

test('--resume goes on in a released folder', async ({ dir, serve, cli }) => {
  cpSync(RELEASED, dir, { recursive: true });
  const host = await serve(echoPath);
  const moved = (text) => text.replaceAll(new URL(stored[0].url).origin, host.url);
  for (const file of ['urls.txt', 'out/results.jsonl']) {
    writeFileSync(join(dir, file), moved(readFileSync(join(dir, file), 'utf8')));
  }
  // What that version left of a body when it was killed.
  mkdirSync(join(dir, 'out/.partial-Ab12Cd'));
  writeFileSync(join(dir, 'out/.partial-Ab12Cd/6'), 'part');

  const { code, results, entries } = await cli(['urls.txt', '--out', 'out', '--resume']);
  expect([code, entries]).toEqual([0, ['files', 'results.jsonl']]);
  expect(results).toMatchObject([2, 3, 4, 5, 6, 7, 8].map((line) => ({ line, ok: true })));
  for (const result of stored.filter(({ ok }) => ok)) {
    expect(results).toContainEqual({ ...result, url: moved(result.url) });
  }
  const asked = host.requests.map(({ path }) => path).sort();
  expect(asked).toEqual(['/dropped', '/missing', '/never.txt', '/slow.bin']);
});
