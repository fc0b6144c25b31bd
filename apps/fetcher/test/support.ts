import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test as base, vi } from 'vitest';

export const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

export const sha256 = (data) => createHash('sha256').update(data).digest('hex');
export const range = (length, make) => Array.from({ length }, (_, index) => make(index));
export const until = (check) => vi.waitUntil(check, { timeout: 50_000, interval: 20 });
export const urlsOf = ({ url }, length) => range(length, (index) => `${url}/${index}`);

/** Gives each test a directory, loopback servers and the built command, and cleans up after it. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern
  dir: async ({}, use) => {
    const dir = mkdtempSync(join(tmpdir(), 'fetcher-test-'));
    await use(dir);
    rmSync(dir, { recursive: true, force: true });
  },

  /** A handler also gets how many times its path has been asked for. */
  serve: async ({ onTestFinished }, use) => {
    await use(async (handler) => {
      const requests = [];
      const server = createServer((request, response) => {
        requests.push({ path: request.url, at: performance.now() });
        handler(request, response, requests.filter(({ path }) => path === request.url).length);
      });
      await once(server.listen(0, '127.0.0.1'), 'listening');
      onTestFinished(() => server.close().closeAllConnections());
      return { url: `http://127.0.0.1:${server.address().port}`, requests, server };
    });
  },

  /** Starts the command in `dir`. Await it for the outcome. */
  cli: async ({ dir }, use) => {
    const started = [];
    await use((args, { env, prefix = [] } = {}) => {
      const [command, ...rest] = [...prefix, process.execPath, CLI, ...args];
      const child = spawn(command, rest, { cwd: dir, env: { ...process.env, ...env } });
      const text = { stdout: '', stderr: '' };
      for (const name of ['stdout', 'stderr']) {
        child[name].setEncoding('utf8').on('data', (chunk) => (text[name] += chunk));
      }
      const closed = once(child, 'close');
      started.push({ child, closed });
      // Read only if asked for: after a kill, the output may be in any state.
      const outcome = () => closed.then(([code]) => ({ code, ...text, ...readOutput(dir) }));
      return { child, text, closed, then: (...handlers) => outcome().then(...handlers) };
    });
    // Before `dir` is removed, or a command that is still writing could make that fail.
    for (const { child } of started) child.kill('SIGKILL');
    await Promise.all(started.map(({ closed }) => closed));
  },

  fetchAll: async ({ dir, cli }, use) => {
    await use((lines, args = [], options = {}) => {
      writeFileSync(join(dir, 'urls.txt'), lines.join('\n'));
      return cli(['urls.txt', '--out', 'out', ...args], options);
    });
  },
});

function readOutput(dir) {
  const out = join(dir, 'out');
  if (!existsSync(join(out, 'results.jsonl'))) return {};
  const lines = readFileSync(join(out, 'results.jsonl'), 'utf8').split('\n');
  if (lines.pop() !== '') throw new Error('results.jsonl ends in part of a line');
  return {
    results: lines.map((line) => JSON.parse(line)).sort((a, b) => a.line - b.line),
    entries: readdirSync(out).sort(),
    files: readdirSync(join(out, 'files')),
    read: (result) => readFileSync(join(out, result.file), 'utf8'),
  };
}

export const echoPath = (request, response) => response.end(request.url);

/** Wraps a handler, delaying it, and records the most requests that were open at once. */
export function gauge(handler, delay = 15) {
  let open = 0;
  const wrapped = (...args) => {
    wrapped.peak = Math.max(wrapped.peak, ++open);
    setTimeout(() => {
      open--;
      handler(...args);
    }, delay);
  };
  wrapped.peak = 0;
  return wrapped;
}
