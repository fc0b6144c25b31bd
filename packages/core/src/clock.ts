/** Monotonic milliseconds. The global is looked up on each call, so that fake timers work. */
export function now(): number {
  return performance.now();
}
