import { types } from 'node:util';
import type { TransferListItem } from 'node:worker_threads';
import { checkString, type Deferred, invalid } from '@weir/core';
import type { Outcome } from './outcome.js';
import { type Buffers, survey, withOwnBytes } from './shared/contents.js';
import type { CallType, Invocation, Request } from './shared/protocol.js';
import { permanent } from './shared/thrown.js';
import type { Thread } from './thread.js';

const NOTHING: readonly TransferListItem[] = [];

/**
 * The resource of one of the pool's workers. It stands for a thread, but for no one in particular,
 * because a thread claims a task before the pool has chosen a worker for it.
 */
export interface Seat {
  /** Whether the pool is waiting for an attempt that it started here. */
  isBusy: boolean;
}

/** An export's name and arguments, as they were when the call was made, and how far it has got. */
export class Call {
  readonly type: CallType;
  invocation: Invocation;
  buffers: Buffers;
  transfer: readonly TransferListItem[];
  /** About how large the arguments are. `Infinity` if the call cannot be sent ahead. */
  bytes: number;
  /** Sends copies of the buffers in `transfer`, because a retry may need them. */
  keepsBuffers = false;
  /** Why the arguments cannot be cloned. */
  refusal: Outcome | undefined = undefined;
  /** For a stream: hears which thread has the call, and then `undefined` when it has ended there. */
  onThread: ((thread: Thread | undefined) => void) | undefined = undefined;
  #copied = false;

  // The current attempt. A thread can begin it, and even finish, before the pool has started it.

  /** Sent ahead, and not known to be claimed. */
  isOffered = false;
  thread: Thread | undefined = undefined;
  /** Where the pool started it. */
  seat: Seat | undefined = undefined;
  /** Kept here only until the pool starts the attempt. */
  outcome: Outcome | undefined = undefined;
  /** Set while the pool is waiting for the outcome. */
  result: Deferred<unknown> | undefined = undefined;
  /** Whether it goes to another thread if this one dies first. Once bounds the threads it starts. */
  mayMove = true;

  constructor(type: CallType, name: unknown, args: unknown = NOTHING, transfer: unknown = NOTHING) {
    if (!Array.isArray(args)) throw invalid('args', 'an array of arguments', args);
    if (!Array.isArray(transfer)) throw invalid('transfer', 'an array', transfer);
    const moves = transfer.length > 0;
    this.type = type;
    this.transfer = transfer as TransferListItem[];
    this.invocation = [
      checkString('name', name),
      ...(moves ? (args as unknown[]) : args.map(withOwnBytes)),
    ];
    const { bytes, buffers } = survey(this.invocation);
    this.buffers = buffers;
    // What is moved cannot be taken back, and a stream has to know its thread from the start.
    this.bytes = moves || type !== 'call' ? Infinity : bytes;
  }

  get request(): Request {
    return { type: this.type, invocation: this.invocation, buffers: this.buffers };
  }

  /** Whether a second attempt could be given the same arguments. A port can only be moved. */
  get repeatable(): boolean {
    return this.transfer.every(types.isArrayBuffer);
  }

  /** Parts the arguments from the caller's objects. Only the first time counts. */
  snapshot(): void {
    if (this.#copied) return;
    this.#copied = true;
    const { invocation, buffers, transfer } = this;
    try {
      if (!buffers && transfer.length === 0) this.invocation = structuredClone(invocation);
      else {
        // Together, so that the two lists name the objects of the copy.
        [this.invocation, this.buffers, this.transfer] = structuredClone(
          [invocation, buffers, transfer],
          { transfer: [...transfer] },
        );
      }
    } catch (error) {
      this.refusal = { failed: true, value: permanent(error) };
      this.bytes = Infinity;
    }
  }
}
