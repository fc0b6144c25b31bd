// Makes `npm install <git URL>` work: npm runs this in its own clone, then packs the root's dist/.
import { basename } from 'node:path';
import { build, install } from './support/build.js';
import { bundled, root } from './support/workspace.js';

// pnpm runs this too, at the end of every install of the workspace, the one below included.
if (basename(process.env.npm_execpath ?? '') === 'npm-cli.js') {
  install();
  build(bundled.map(({ manifest }) => manifest.name));
  const { writeBundle } = await import('./support/bundle.js');
  writeBundle(root);
}
