import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { HTML, ICON } from './page/html.js';
import { SCRIPT } from './page/script.js';
import { STYLE } from './page/style.js';

export type Assets = Map<string, { type: string; body: string }>;

/** The page's files, by path. Its own are strings, so they go wherever this code is bundled to. */
export async function loadAssets(): Promise<Assets> {
  const { resolve } = createRequire(import.meta.url);
  const uplot = (file: string): Promise<string> => readFile(resolve(`uplot/dist/${file}`), 'utf8');
  return new Map([
    ['/', { type: 'text/html', body: HTML }],
    ['/icon.svg', { type: 'image/svg+xml', body: ICON }],
    ['/page.css', { type: 'text/css', body: STYLE }],
    ['/page.js', { type: 'text/javascript', body: SCRIPT }],
    ['/uplot.css', { type: 'text/css', body: await uplot('uPlot.min.css') }],
    ['/uplot.js', { type: 'text/javascript', body: await uplot('uPlot.iife.min.js') }],
  ]);
}
