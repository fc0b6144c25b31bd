import { types } from 'node:util';
import type { TransferListItem } from 'node:worker_threads';
import { checkString, invalid } from '@weir/core';
import type { Outcome } from './outcome.js';
import { callToCompact } from './shared/compact/writer.js';
import type { Invocation } from './shared/protocol.js';
import { permanent } from './shared/thrown.js';

const NOTHING: readonly TransferListItem[] = [];

/** An export's name and arguments, as they were when the call was made. */
export class Call {
  /** A string is the compact form, which is its own snapshot. */
  invocation: Invocation | string;
  transfer: readonly TransferListItem[];
  /** Set if the arguments cannot be cloned, or once the result of a call sent ahead is known. */
  outcome: Outcome | undefined = undefined;
  /** The plain call made after this one, until this one starts. */
  next: Call | undefined = undefined;
  /** Its ticket on the board, unless it was never offered there or was withdrawn. */
  ticket: number | undefined = undefined;
  #copied = false;

  constructor(name: unknown, args: unknown = NOTHING, transfer: unknown = NOTHING) {
    if (!Array.isArray(args)) throw invalid('args', 'an array of arguments', args);
    if (!Array.isArray(transfer)) throw invalid('transfer', 'an array', transfer);
    const exportName = checkString('name', name);
    const compact = transfer.length === 0 ? callToCompact(exportName, args) : undefined;
    this.transfer = transfer as TransferListItem[];
    this.invocation = compact ?? [exportName, ...(args as unknown[])];
  }

  /** Whether a second attempt could be given the same arguments. A port can only be moved. */
  get repeatable(): boolean {
    return this.transfer.every(types.isArrayBuffer);
  }

  /** Parts the arguments from the caller's objects. Only the first time counts. */
  snapshot(): void {
    const { invocation, transfer } = this;
    if (typeof invocation === 'string' || this.#copied) return;
    this.#copied = true;
    try {
      [this.invocation, this.transfer] = structuredClone([invocation, transfer], {
        transfer: [...transfer],
      });
    } catch (error) {
      this.outcome = { failed: true, value: permanent(error) };
    }
  }
}
