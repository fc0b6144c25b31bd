// What the pool and a thread say to each other. Nothing in `shared/` or `runtime/` may import
// another package: both are bundled into the source that a thread starts from.
import type { MessagePort, TransferListItem } from 'node:worker_threads';
import type { Packed } from './thrown.js';

/** The first message, and the only one on `parentPort`, which stays the user's. */
export interface Setup {
  url: string;
  port: MessagePort;
  flags: SharedArrayBuffer;
  board: SharedArrayBuffer | undefined;
}

/** An export's name, then its arguments. */
export type Invocation = [name: string, ...args: unknown[]];

/** A thread serves these one at a time, and answers them in order. */
export type Request =
  /** A string is the invocation in compact form. */
  { type: 'call' | 'stream'; invocation: Invocation | string } | { type: 'ping' };

export type ToThread =
  | Request
  /** There are calls on the board. */
  | { type: 'wake' }
  /** The stream may yield this many more items. */
  | { type: 'credit'; items: number };

/** `slot` is set for a call that was claimed from the board. */
export type Answer =
  | { type: 'value'; slot: number | undefined; value: unknown }
  | { type: 'error'; slot: number | undefined; error: Packed };

export type FromThread =
  | Answer
  | { type: 'item'; value: unknown }
  /** Comes before an answer whose task has printed something, and `'flushed'` after it. */
  | { type: 'flushing' }
  | { type: 'flushed' }
  | { type: 'loaded' }
  | { type: 'unloadable'; error: Packed };

/** What stack traces and errors call the source that a thread starts from. */
export const RUNTIME_NAME = 'weir:thread';

/** How far a generator may run ahead of its reader. */
export const STREAM_WINDOW = 16;

/** Where `transfer` leaves its lists. The runtime and the user's import are separate copies. */
export const TRANSFERS: unique symbol = Symbol.for('weir.threads.transfers');

export interface ThreadGlobals {
  [TRANSFERS]?: WeakMap<object, readonly TransferListItem[]>;
}
