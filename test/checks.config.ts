// The checks that are too slow for `npm test`. Each has a `check:` script, and `.ci/run` runs them.
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: fileURLToPath(new URL('..', import.meta.url)),
  test: {
    include: ['test/**/*.check.ts'],
    // A limit for hangs: some checks install and build the whole repository.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
