export { abortReason, abortWith, type Unwatch, watchAbort } from './abort.js';
export { Alarm } from './alarm.js';
export { callListener } from './call-listener.js';
export * from './checks.js';
export { now, resetClock } from './clock.js';
export {
  type CapturedContext,
  captureContext,
  isFromAnotherRequest,
  runInContext,
} from './context.js';
export { type Deadline, Deadlines } from './deadlines.js';
export { Emitter } from './emitter.js';
export * from './errors.js';
export { type CallKeys, checkCallKeys, checkKeys } from './known-keys.js';
export { LazySignal } from './lazy-signal.js';
export { nextTurn } from './next-turn.js';
export { nodesOf, OrderedList, OrderedNode, positionIn } from './ordered-list.js';
export { defer, type Deferred, isThenable, noop } from './promises.js';
export { TimerHost } from './timer-host.js';
export { type Waiter, WaitList } from './wait-list.js';
export { checkWait, waitKeys, type WaitOptions } from './wait-options.js';
export { IN_WORKERD } from './workerd.js';
