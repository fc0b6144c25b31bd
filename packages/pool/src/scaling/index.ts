export { adaptive, type AdaptiveOptions } from './adaptive.js';
export { aimd, type AimdOptions } from './aimd.js';
export { doubling, type DoublingOptions } from './doubling.js';
export type { Scaler, ScalingLoad, ScalingPolicy, ScalingSample } from './policy.js';
export { stepwise, type StepwiseOptions } from './stepwise.js';
