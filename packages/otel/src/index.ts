export { WeirError } from '@weir/core';
export { instrument, type InstrumentOptions } from './instrument.js';
export type { InstrumentTarget } from './targets.js';
