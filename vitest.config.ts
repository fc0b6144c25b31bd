import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

// These leave nothing behind, so they can share a process, which takes longer to start than they run.
const UNIT_TESTS =
  'packages/{core,semaphore,bounded-queue,priority-queue,retry,circuit-breaker,rate-limiter,resource-pool,pool}/test/**/*.test.ts';
const SCHEDULES = 'test/schedules/*.test.ts';
// These install, launch or kill whole programs, which would take `npm test` past three minutes.
const PROGRAMS = [
  'apps/bench/test/*.test.ts',
  'apps/fetcher/test/{demo,resume,dashboard/browser}.test.ts',
  'packages/{threads/test/installed,resque/test/command,bullmq/test/processes}.test.ts',
];

export default defineConfig({
  resolve: {
    alias: [{ find: /^@weir\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` }],
  },
  test: {
    // A limit for hangs, not for speed: some tests start real processes on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: '100%',
    unstubGlobals: true,
    restoreMocks: true,
    projects: [
      // Projects start in the order of their names. This has the longest file, which must not be last.
      { extends: true, test: { name: 'schedules', include: [SCHEDULES] } },
      { extends: true, test: { name: 'unit', include: [UNIT_TESTS], isolate: false } },
      {
        extends: true,
        test: {
          name: 'system',
          include: ['{packages,apps}/*/test/**/*.test.ts', 'test/**/*.test.ts'],
          exclude: [...configDefaults.exclude, UNIT_TESTS, SCHEDULES, ...PROGRAMS],
        },
      },
      { extends: true, test: { name: 'programs', include: PROGRAMS } },
    ],
  },
});
