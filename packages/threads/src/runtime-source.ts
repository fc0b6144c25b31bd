// The build runs this module and ships only the string (see tsup.config.ts), so users need no esbuild.
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { RUNTIME_NAME } from './shared/protocol.js';

const { outputFiles } = buildSync({
  absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
  entryPoints: ['runtime/main.ts'],
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'es2022',
  minifyWhitespace: true,
  write: false,
});

/**
 * `runtime/` as one module, from which threads start. A string needs no file to be found, so it
 * works from either build, and inside whatever bundle a user makes.
 */
export const RUNTIME_SOURCE = `${outputFiles[0]!.text}//# sourceURL=${RUNTIME_NAME}`;
