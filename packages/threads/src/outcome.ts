import { revive } from './errors.js';
import type { Answer } from './shared/protocol.js';

/** How a request to a thread ended. */
export interface Outcome {
  readonly failed: boolean;
  readonly value: unknown;
  /** The thread died before it began the request, which can therefore go to another. */
  readonly unstarted?: boolean;
}

export function outcomeOf(answer: Answer): Outcome {
  return answer.type === 'value'
    ? { failed: false, value: answer.value }
    : { failed: true, value: revive(answer.error) };
}

export function unwrap({ failed, value }: Outcome): unknown {
  if (failed) throw value;
  return value;
}
