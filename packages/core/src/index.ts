export { type AbortWatch, watchAbort } from './abort.js';
export * from './checks.js';
export { now } from './clock.js';
export { type CapturedContext, captureContext, runInContext } from './context.js';
export { type Deadline, Deadlines } from './deadlines.js';
export { Emitter } from './emitter.js';
export * from './errors.js';
export { checkKeys } from './known-keys.js';
export { LazySignal } from './lazy-signal.js';
export { nextTurn } from './next-turn.js';
export { OrderedList, OrderedNode, positionIn } from './ordered-list.js';
export { defer, type Deferred, isThenable, noop } from './promises.js';
export { reportUncaught } from './uncaught.js';
export {
  checkWait,
  type Waiter,
  WaitList,
  type WaitListHooks,
  type WaitOptions,
} from './wait-list.js';
