// Helpers shared by the tests of every package.
import { execFile } from 'node:child_process';
import { getEventListeners } from 'node:events';
import { fileURLToPath } from 'node:url';
import { resetClock } from '@weir/core';
import { afterEach, beforeEach, onTestFinished, vi } from 'vitest';

export { defer } from '@weir/core';
export { seededRandom } from './random.js';

/** Puts every test of the file, or of the enclosing `describe`, on a fake clock. */
export function useFakeTime() {
  beforeEach(() => {
    vi.useFakeTimers();
    resetClock();
  });
  afterEach(() => {
    // First, or a spy on a fake timer would put that timer back for the tests that follow.
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
    vi.useRealTimers();
  });
}

/** Moves the fake clock, running timers and promise callbacks on the way. */
export const advance = (ms) => vi.advanceTimersByTimeAsync(ms);

/** Runs all pending promise callbacks, with no time passing and no timer firing. */
export const flush = () =>
  new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));

/** A live view of a promise: `state` is 'pending', 'fulfilled' or 'rejected'. */
export function track(promise) {
  const view = { state: 'pending', value: undefined, error: undefined };
  promise.then(
    (value) => Object.assign(view, { state: 'fulfilled', value }),
    (error) => Object.assign(view, { state: 'rejected', error }),
  );
  return view;
}

export const throwing = (error) => () => {
  throw error;
};

export const abortListeners = (signal) => getEventListeners(signal, 'abort').length;

/** Collects uncaught exceptions for the rest of the test, in place of failing the run. */
export function captureUncaught() {
  const errors = [];
  process.setUncaughtExceptionCaptureCallback((error) => errors.push(error));
  onTestFinished(() => process.setUncaughtExceptionCaptureCallback(null));
  return errors;
}

/**
 * Runs an ES module in a real process, from `packages/<name>`, where it can import that package's
 * build and its dependencies by name. A script that hangs is killed, and gives `code: null`.
 */
export function runScript(name, source, nodeFlags = []) {
  const cwd = fileURLToPath(new URL(`../../packages/${name}`, import.meta.url));
  const args = [...nodeFlags, '--input-type=module', '--eval', source];
  return new Promise((resolve) => {
    execFile(process.execPath, args, { cwd, timeout: 25_000 }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout: stdout.trim(), stderr: stderr.trim() }),
    );
  });
}
