import { once } from 'node:events';
import { createServer } from 'node:http';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { expectAllPassed, PORTABLE, useSuiteProject } from './support.js';

const project = useSuiteProject();

/** Bundling for a browser fails if any package imports one of Node's modules. */
function bundle(part) {
  const contents = `
    import checks from './suite/${part}.js';
    import { runChecks } from './suite/harness.js';
    runChecks(checks).then((results) => postMessage(results));`;
  const stdin = { contents, resolveDir: project };
  return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false })
    .outputFiles[0].text;
}

const scripts = new Map(PORTABLE.map((part) => [`/${part}.js`, bundle(part)]));
const server = createServer(({ url }, response) => {
  response.setHeader('content-type', scripts.has(url) ? 'text/javascript' : 'text/html');
  response.end(scripts.get(url) ?? '<!doctype html>');
});
let browser;

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  server.close();
});

// These run in the page.
const inPage = (url) =>
  new Promise((resolve, reject) => {
    globalThis.onmessage = ({ data }) => resolve(data);
    const script = globalThis.document.createElement('script');
    globalThis.document.head.append(Object.assign(script, { type: 'module', src: url }));
    globalThis.onerror = reject;
  });
const inWorker = (url) =>
  new Promise((resolve, reject) => {
    const worker = new globalThis.Worker(url, { type: 'module' });
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message));
  });

describe.each([
  ['Chromium, in a page', inPage],
  ['Chromium, in a web worker', inWorker],
])('%s', (_, load) => {
  test.each(PORTABLE)('%s', async (part) => {
    const page = await browser.newPage();
    const uncaught = [];
    page.on('pageerror', (error) => uncaught.push(error));
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    expectAllPassed(await page.evaluate(load, `/${part}.js`));
    expect(uncaught).toEqual([]);
  });
});
