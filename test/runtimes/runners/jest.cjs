/* global jest, test */
require('./scenarios.cjs')(test, {
  install: () => jest.useFakeTimers(),
  uninstall: () => jest.useRealTimers(),
  clear: () => jest.clearAllTimers(),
  advance: (ms) => jest.advanceTimersByTimeAsync(ms),
});
