import { describe, test, vi } from 'vitest';
import defineTests from './scenarios.cjs';

describe.each([
  ['everything faked', {}],
  ['performance left real', { toFake: ['setTimeout', 'clearTimeout', 'Date'] }],
])('%s', (_, options) =>
  defineTests(test, {
    install: () => vi.useFakeTimers(options),
    uninstall: () => vi.useRealTimers(),
    clear: () => vi.clearAllTimers(),
    advance: (ms) => vi.advanceTimersByTimeAsync(ms),
  }),
);
