import type { Options } from 'tsup';
import { library } from '../../tsup.config.ts';
import { RUNTIME_SOURCE } from './src/runtime-source.ts';

const contents = `export const RUNTIME_SOURCE = ${JSON.stringify(RUNTIME_SOURCE)};`;

export default {
  ...library,
  esbuildPlugins: [
    {
      name: 'embed-runtime',
      setup: (build) => build.onLoad({ filter: /runtime-source\.ts$/ }, () => ({ contents })),
    },
  ],
} satisfies Options;
