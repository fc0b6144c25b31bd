export { CancelledError, ClosedError, TimeoutError, type WaitOptions, WeirError } from '@weir/core';
export { KeyedSemaphore } from './keyed-semaphore.js';
export { Mutex } from './mutex.js';
export { RwLock } from './rw-lock.js';
export { Semaphore } from './semaphore.js';
export type { AcquireOptions, LockOptions, Permit } from './types.js';
