import { afterAll, beforeAll, describe, expect } from 'vitest';
import { echoPath, test } from '../support.js';
import { hasChromium, launchChromium } from '../../../../test/support/chromium.js';
import { addressOf, snapshotOf, until } from './support.js';

describe.skipIf(!hasChromium).concurrent('in Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  /** `problems` gets uncaught errors, and the console's, which include breaches of the CSP. */
  async function visit(url, onTestFinished) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    page.setDefaultTimeout(50_000);
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    await page.goto(url);
    return { page, problems };
  }

  test('a visitor breaks, heals and slows an origin', async ({ cli, dir, onTestFinished }) => {
    const run = cli(['--dashboard'], { env: { TMPDIR: dir } });
    const { page, problems } = await visit(await addressOf(run), onTestFinished);
    const beta = page.locator('#hosts li', { hasText: 'beta' });
    const press = (name) => beta.getByRole('button', { name }).click();
    const legend = async (chart) => {
      const texts = await page.locator(`#${chart} .legend b`).allTextContents();
      return texts.map((text) => Number(text.replaceAll(',', '')));
    };

    await press('Break');
    await beta.locator('[data-state=open]').waitFor();
    await page.locator('#failures li', { hasText: 'other side closed' }).first().waitFor();
    await beta.locator('.running', { hasText: /^\d+ of \d+ running/ }).waitFor();
    await beta.locator('.reason', { hasText: /it is down|requests failed/ }).waitFor();
    expect(await page.locator('#hosts [data-state=closed]').count()).toBe(2);
    await until(async () => (await legend('queue'))[0] > 20);

    await press('Heal');
    await beta.locator('[data-state=closed]').waitFor();
    await press('Slow');
    await beta.getByRole('button', { name: 'Slow', pressed: true }).waitFor();
    await until(async () => (await legend('latency'))[1] > 400);
    await until(async () => (await legend('workers'))[1] > 7);
    await until(async () => (await legend('throughput'))[0] > 0);

    // Only a line or its fill has a strong colour: the axes and the grid are grey.
    const drawn = await page.locator('canvas').evaluateAll((canvases) =>
      canvases.map((canvas) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const strong = (at) => data[at + 3] > 200 && Math.abs(data[at + 2] - data[at]) > 60;
        return data.some((_, at) => at % 4 === 0 && strong(at));
      }),
    );
    expect(drawn).toEqual([true, true, true, true]);
    expect(problems).toEqual([]);

    run.child.kill('SIGKILL');
    await page.getByRole('status').getByText('Disconnected').waitFor();
    expect(await beta.locator('button:enabled').count()).toBe(0);
  });

  test('a real list has no buttons, and its text stays text', async ({
    cli,
    serve,
    onTestFinished,
  }) => {
    const markup = '<img/src=x/onerror=document.title=1>';
    const host = await serve((request, response) =>
      request.url === '/good'
        ? echoPath(request, response)
        : response.writeHead(302, { location: `data:${markup}` }).end(),
    );
    const run = cli(['-', '--out', 'out', '--dashboard']);
    run.child.stdin.write(
      `${host.url}/good\n${host.url.replace('//', '//me:secret@')}/${markup}\n`,
    );
    const { page, problems } = await visit(await addressOf(run), onTestFinished);

    const failure = await page.locator('#failures li').textContent();
    expect(failure).toContain(`Redirected to data:${markup}`);
    expect(failure).toContain(`${host.url.replace('//', '//me:***@')}/${markup}`);
    expect(await page.locator('#hosts li').textContent()).toContain(host.url);
    expect(await page.locator('main img, button').count()).toBe(0);

    run.child.stdin.end();
    await page.getByRole('status').getByText('Finished').waitFor();
    expect(await page.locator('#succeeded, #failed').allTextContents()).toEqual(['1', '1']);
    expect([(await run).code, problems]).toEqual([1, []]);
  });

  test('another site cannot press, read or frame it', async ({
    cli,
    dir,
    serve,
    onTestFinished,
  }) => {
    const url = await addressOf(cli(['--dashboard'], { env: { TMPDIR: dir } }));
    const other = await serve((_, response) =>
      response.writeHead(200, { 'content-type': 'text/html' }).end(
        `<iframe id="framed" src="${url}"></iframe><iframe name="sink"></iframe>
         <form method="post" target="sink" action="${url}origins/beta/down"><button></button></form>`,
      ),
    );
    const { page } = await visit(other.url, onTestFinished);

    const posted = page.waitForResponse(`${url}origins/beta/down`);
    await page.locator('form button').click();
    expect((await posted).status()).toBe(403);

    const outcomes = await page.evaluate(async (url) => {
      const outcome = (promise) =>
        promise.then(
          () => 'allowed',
          () => 'refused',
        );
      const listen = (onmessage, onerror) =>
        Object.assign(new EventSource(`${url}events`), { onmessage, onerror });
      return [
        await outcome(fetch(`${url}origins/alpha/down`, { method: 'POST', mode: 'no-cors' })),
        await outcome(fetch(`${url}events`)),
        await outcome(new Promise(listen)),
      ];
    }, url);
    expect(outcomes).toEqual(['refused', 'refused', 'refused']);
    expect(await page.frameLocator('#framed').locator('#workers').count()).toBe(0);

    const { hosts } = await until(async () => {
      const snapshot = await snapshotOf(url);
      return snapshot.hosts.length === 3 && snapshot;
    });
    expect(hosts.map(({ behaviour }) => behaviour)).toEqual(['healthy', 'healthy', 'healthy']);
  });
});
