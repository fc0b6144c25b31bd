import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

export type Assets = Map<string, { type: string; body: Buffer }>;

/** The page's files, by URL path. `folder` is where the build put its own. */
export async function loadAssets(folder: URL): Promise<Assets> {
  const { resolve } = createRequire(import.meta.url);
  const own = (file: string): Promise<Buffer> => readFile(new URL(file, folder));
  const uplot = (file: string): Promise<Buffer> => readFile(resolve(`uplot/dist/${file}`));
  return new Map([
    ['/', { type: 'text/html', body: await own('index.html') }],
    ['/icon.svg', { type: 'image/svg+xml', body: await own('icon.svg') }],
    ['/page.css', { type: 'text/css', body: await own('page.css') }],
    ['/page.js', { type: 'text/javascript', body: await own('page.js') }],
    ['/uplot.css', { type: 'text/css', body: await uplot('uPlot.min.css') }],
    ['/uplot.js', { type: 'text/javascript', body: await uplot('uPlot.iife.min.js') }],
  ]);
}
