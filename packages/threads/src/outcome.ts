import {
  CancelledError,
  CircuitOpenError,
  ClosedError,
  QueueFullError,
  ThreadError,
  TimeoutError,
} from '@weir/core';
import type { Answer } from './shared/protocol.js';
import { type Packed, type PackedError, unpack } from './shared/thrown.js';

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

export const revive = (packed: Packed): unknown => unpack(packed, blankError);

type ErrorClass = new () => Error;

const BUILT_IN = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
const WEIR: ErrorClass[] = [
  CancelledError,
  CircuitOpenError,
  ClosedError,
  QueueFullError,
  ThreadError,
  TimeoutError,
];

/** An instance of the nearest class that both threads have. */
function blankError({ classes, fields }: PackedError): Error {
  if (classes.includes('AggregateError')) return new AggregateError([]);
  if (classes.includes('DOMException')) return new DOMException();
  const BuiltIn = BUILT_IN.find(({ name }) => classes.includes(name));
  if (BuiltIn) return new BuiltIn();
  // By code, because a bundler may have renamed the classes.
  const code = fields.find(([key]) => key === 'code')?.[1];
  if (code && 'value' in code && typeof code.value === 'string' && code.value.startsWith('WEIR_')) {
    const blanks = WEIR.map((Class) => new Class());
    return blanks.find((blank) => Reflect.get(blank, 'code') === code.value) ?? new Error();
  }
  return new Error();
}
