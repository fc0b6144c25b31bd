import { noop } from './promises.js';
import { IN_WORKERD } from './workerd.js';

/** The `AsyncLocalStorage` stores of the moment it was captured. */
export interface CapturedContext {
  runInAsyncScope<A extends unknown[], R>(fn: (...args: A) => R, self?: unknown, ...args: A): R;
}

const capture = /* @__PURE__ */ (() => {
  // Reached without an import, so that bundlers for browsers have nothing to resolve.
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  const hooks = process?.getBuiltinModule?.('node:async_hooks');
  if (hooks?.AsyncResource === undefined) return undefined;

  class Context extends hooks.AsyncResource {
    constructor() {
      // Naming the trigger spares Node a slow look-up in its default options. workerd refuses one.
      super('Weir', IN_WORKERD ? undefined : hooks!.executionAsyncId());
    }

    /** Tells `jest --detectOpenHandles` and its like that this keeps no process open. */
    hasRef(): boolean {
      return false;
    }
  }
  return (): CapturedContext => new Context();
})();

/** Gives `undefined` where the runtime has no async context, as in a browser. */
export function captureContext(): CapturedContext | undefined {
  return capture?.();
}

/** Whether workerd captured this in a request other than the current one. Elsewhere, never. */
export function isFromAnotherRequest(context: CapturedContext | undefined): boolean {
  return IN_WORKERD && !canEnter(context);
}

function canEnter(context: CapturedContext | undefined): boolean {
  try {
    context?.runInAsyncScope(noop);
    return true;
  } catch {
    return false;
  }
}

/** Calls `fn` in `context`, or in the current one if that is absent or cannot be entered. */
export function runInContext<A, R>(
  context: CapturedContext | undefined,
  fn: (argument: A) => R,
  argument: A,
): R {
  if (context === undefined || isFromAnotherRequest(context)) return fn(argument);
  return context.runInAsyncScope(fn, undefined, argument);
}
