import type { Options } from 'tsup';
import { app } from '../../tsup.config.js';

const command: Options = {
  ...app,
  // The two builds run at once, so this one must leave the other's output alone.
  clean: ['!page/**'],
};

const page: Options = {
  ...app,
  entry: ['src/dashboard/page/{index.html,icon.svg,page.css,page.ts}'],
  loader: { '.html': 'copy', '.svg': 'copy' },
  platform: 'browser',
  outDir: 'dist/page',
};

export default [command, page];
