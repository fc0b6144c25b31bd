import type { Cost } from '../api/task.js';
import type { ScalingSample } from '../scaling/policy.js';
import type { TaskSettings } from './settings.js';

/** What a gate may know of the task that asks to pass. */
export type Demand = Pick<TaskSettings, 'key' | 'cost' | 'retry'>;

/** `'cancelled'` says nothing about the service that the task called. */
export type Outcome = ScalingSample['outcome'] | 'cancelled';

export const enum Ending {
  Normal,
  /** Told to stop, so it may have left its resource in any state. */
  CutShort,
  /** Given up on, and perhaps still executing. */
  Abandoned,
}

/** One gate's leave for one attempt. */
export interface Permit {
  /** The attempt never started. */
  undo(): void;
  /** Called once, when the outcome is known. `ended`: its place has just been released. */
  report?(outcome: Outcome, error: unknown, ended: boolean): void;
  /** Calls back if the gate withdraws the permit before its release, as when a lease runs out. */
  onLost?(listener: (reason: unknown) => void): void;
  /** Corrects the cost. */
  charge?(cost: Cost): void;
  /** The work has really ended. */
  release?(ending: Ending): void;
}
