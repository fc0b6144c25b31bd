/** The `AsyncLocalStorage` stores of the moment it was captured. */
export interface CapturedContext {
  runInAsyncScope<A extends unknown[], R>(fn: (...args: A) => R, self?: unknown, ...args: A): R;
}

// Reached without an import, so that bundlers for browsers have nothing to resolve.
const AsyncResource = /* @__PURE__ */ (() =>
  (globalThis as { process?: Partial<NodeJS.Process> }).process?.getBuiltinModule?.(
    'node:async_hooks',
  )?.AsyncResource)();

/** Gives `undefined` where the runtime has no async context, as in a browser. */
export function captureContext(): CapturedContext | undefined {
  return AsyncResource && new AsyncResource('Weir');
}

export function runInContext<A, R>(
  context: CapturedContext | undefined,
  fn: (argument: A) => R,
  argument: A,
): R {
  return context === undefined ? fn(argument) : context.runInAsyncScope(fn, undefined, argument);
}
