// The errors that a caller gets for what went wrong on a thread.
import {
  CancelledError,
  CircuitOpenError,
  ClosedError,
  QueueFullError,
  ThreadError,
  TimeoutError,
} from '@weir/core';
import { type Packed, type PackedError, unpack } from './shared/thrown.js';

/** How a thread ended. It has a `cause`, which may be `undefined`, only if something was thrown. */
interface Ending {
  cause?: unknown;
  exitCode?: number;
}

export function crashError(ending: Ending): ThreadError {
  const how =
    'cause' in ending
      ? `crashed: ${messageOf(ending.cause)}`
      : `exited with code ${ending.exitCode}`;
  return new ThreadError(`A thread ${how}`, ending);
}

export function loadError(url: string, ending: Ending): ThreadError {
  const why =
    'cause' in ending ? messageOf(ending.cause) : `it exited with code ${ending.exitCode}`;
  return new ThreadError(`A thread could not load ${url}: ${why}`, { ...ending, retryable: false });
}

function messageOf(cause: unknown): string {
  if (Object(cause) !== cause) return String(cause);
  const { message } = cause as { message?: unknown };
  return typeof message === 'string' ? message : 'it threw an object';
}

/** Rebuilds what a thread threw. */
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
