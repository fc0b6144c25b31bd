export { CancelledError, ClosedError, TimeoutError, WeirError } from '@weir/core';
export type { Delivery, Source, SourceContext } from '@weir/pool';
export type { BullmqSourceOptions } from './options.js';
export { type BullmqSource, type BullmqSourceEvents, bullmqSource } from './source.js';
export { isJobFailure } from './thrown.js';
