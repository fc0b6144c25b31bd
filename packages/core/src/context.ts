/** The `AsyncLocalStorage` stores of the moment it was captured. */
export interface CapturedContext {
  runInAsyncScope<A extends unknown[], R>(fn: (...args: A) => R, self?: unknown, ...args: A): R;
}

// Reached without an import, so that bundlers for browsers have nothing to resolve.
const hooks = /* @__PURE__ */ (() =>
  (globalThis as { process?: Partial<NodeJS.Process> }).process?.getBuiltinModule?.(
    'node:async_hooks',
  ))();
const AsyncResource = /* @__PURE__ */ (() => hooks?.AsyncResource)();

/** Gives `undefined` where the runtime has no async context, as in a browser. */
export function captureContext(): CapturedContext | undefined {
  // Naming the trigger spares Node a slow look-up in its default options.
  return AsyncResource && new AsyncResource('Weir', hooks!.executionAsyncId());
}

export function runInContext<A, R>(
  context: CapturedContext | undefined,
  fn: (argument: A) => R,
  argument: A,
): R {
  return context === undefined ? fn(argument) : context.runInAsyncScope(fn, undefined, argument);
}
