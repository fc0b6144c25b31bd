// What the pool and a thread say to each other. Nothing in `shared/` or `runtime/` may import
// another package: both are bundled into the source that a thread starts from.
import type { MessagePort, TransferListItem } from 'node:worker_threads';
import type { Buffers } from './contents.js';
import type { Packed } from './thrown.js';

/** The first message, and the only one on `parentPort`, which stays the user's. */
export interface Setup {
  url: string;
  port: MessagePort;
  flags: SharedArrayBuffer;
  tickets: SharedArrayBuffer;
  maxUses: number;
  /** The length of `workerOptions.argv`. */
  argumentCount: number;
}

/** An export's name, then its arguments. */
export type Invocation = [name: string, ...args: unknown[]];

export type CallType = 'call' | 'stream' | 'broadcast';

/** A thread serves these, and the calls that it claims, one at a time, and answers them in order. */
export type Request =
  { type: CallType; invocation: Invocation; buffers: Buffers } | { type: 'ping' };

/** Calls that are sent ahead, with consecutive tickets. Other threads may have them too. */
export interface Batch {
  type: 'batch';
  firstTicket: number;
  /** The invocations end to end, which is cloned in half the time that an array of arrays is. */
  joined: unknown[];
  lengths: number[];
  buffers: Buffers;
}

export type ToThread =
  | Request
  | Batch
  /** The stream may yield this many more items. */
  | { type: 'credit'; items: number };

export type OutputName = 'stdout' | 'stderr';

/** A result that is a message by itself, which takes a third as long to send as one in an object. */
export type BareResult = number | string | boolean;

export const isBareResult = (value: unknown): value is BareResult =>
  typeof value === 'number' || typeof value === 'string' || typeof value === 'boolean';

export type FromThread =
  | BareResult
  /** `'value'` and `'error'` answer a request. `'item'` is what a stream yields before that. */
  | { type: 'value' | 'item'; value: unknown; buffers?: Buffers }
  | { type: 'error'; error: Packed }
  | { type: 'output'; name: OutputName; chunk: string | Uint8Array; encoding: BufferEncoding }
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
