import { types } from 'node:util';
import { threadId, type TransferListItem } from 'node:worker_threads';
import { restoreBuffers, survey, withOwnBytes } from '../shared/contents.js';
import { Flags } from '../shared/flags.js';
import {
  type Batch,
  type FromThread,
  type Invocation,
  isBareResult,
  type Request,
  type Setup,
  STREAM_WINDOW,
  type ToThread,
} from '../shared/protocol.js';
import { pack, permanent } from '../shared/thrown.js';
import { Tickets } from '../shared/tickets.js';
import type { WorkModule } from './work-module.js';

/** How many tasks may start in one turn of the event loop, which costs more than a small task. */
const STEPS_PER_TURN = 32;

/** Runs one task at a time: the pool's requests first, then what it can claim of those sent ahead. */
export class Server {
  readonly #module: WorkModule;
  readonly #port: Setup['port'];
  readonly #flags: Flags;
  readonly #tickets: Tickets;
  readonly #transfers: WeakMap<object, readonly TransferListItem[]>;
  readonly #requests: Request[] = [];
  readonly #batches: Batch[] = [];
  /** Where the next invocation starts in the first batch. */
  #readTo = 0;
  #usesLeft: number;
  #busy = false;
  #stepsDue = 0;
  #credit = 0;
  #onCredit: (() => void) | undefined;

  constructor(
    module: WorkModule,
    { port, flags, tickets, maxUses }: Setup,
    transfers: WeakMap<object, readonly TransferListItem[]>,
  ) {
    this.#module = module;
    this.#port = port;
    this.#flags = new Flags(flags);
    this.#tickets = new Tickets(tickets);
    this.#usesLeft = maxUses;
    this.#transfers = transfers;
  }

  receive(message: ToThread): void {
    if (message.type === 'credit') {
      this.#credit += message.items;
      return this.#onCredit?.();
    }
    if (message.type !== 'ping') restoreBuffers(message.buffers);
    if (message.type === 'batch') this.#batches.push(message);
    else this.#requests.push(message);
    this.#serveNext();
  }

  #serveNext(): void {
    if (this.#busy) return;
    const request = this.#requests.shift() ?? this.#claim();
    if (!request) return;
    this.#flags.countBegun();
    if (request.type === 'ping') return this.#succeed(undefined);
    if (request.type !== 'broadcast') this.#usesLeft--;
    if (request.type === 'stream') this.#await(this.#stream(request.invocation));
    else this.#call(request.invocation);
  }

  /** Tries the tickets in order, so that no call begins before an earlier one, on any thread. */
  #claim(): Request | undefined {
    while (this.#batches.length > 0) {
      const batch = this.#batches[0]!;
      const start = this.#readTo;
      const end = start + batch.lengths.shift()!;
      this.#readTo = batch.lengths.length > 0 ? end : 0;
      if (batch.lengths.length === 0) this.#batches.shift();
      if (this.#usesLeft > 0 && this.#tickets.claim(batch.firstTicket++, threadId)) {
        const invocation = batch.joined.slice(start, end) as Invocation;
        return { type: 'call', invocation, buffers: undefined };
      }
    }
    return undefined;
  }

  #call(invocation: Invocation): void {
    try {
      const result = this.#module.invoke(invocation);
      const then = (result as Partial<PromiseLike<unknown>> | null | undefined)?.then;
      if (typeof then === 'function') this.#await(Promise.resolve(result));
      else this.#succeed(result);
    } catch (error) {
      this.#fail(error);
    }
  }

  #await(result: Promise<unknown>): void {
    this.#busy = true;
    result.then(
      (value) => this.#succeed(value),
      (error: unknown) => this.#fail(error),
    );
  }

  async #stream(invocation: Invocation): Promise<void> {
    const items = (await this.#module.invoke(invocation)) as AsyncIterable<unknown>;
    if (Object(items) !== items || !(Symbol.asyncIterator in items || Symbol.iterator in items)) {
      throw new TypeError(`${JSON.stringify(invocation[0])} is not a generator, so use run`);
    }
    this.#credit = STREAM_WINDOW;
    for await (const value of items) {
      this.#postValue('item', value);
      this.#credit--;
      while (this.#credit === 0) {
        await new Promise<void>((resolve) => (this.#onCredit = resolve));
      }
      if (this.#flags.readerLeft) break;
    }
  }

  #succeed(value: unknown): void {
    try {
      if (isBareResult(value)) this.#port.postMessage(value);
      else this.#postValue('value', value);
    } catch (cloneError) {
      const error = types.isGeneratorObject(value)
        ? new TypeError('The task is a generator, so use stream')
        : cloneError;
      return this.#fail(permanent(error));
    }
    this.#finish();
  }

  #fail(error: unknown): void {
    this.#port.postMessage({ type: 'error', error: pack(error) } satisfies FromThread);
    this.#finish();
  }

  /**
   * Each task starts from a callback of its own. Between two, Node raises any rejection that the
   * first left unhandled, so the thread dies before it has begun the second.
   */
  #finish(): void {
    this.#busy = false;
    if (this.#stepsDue > 0 || this.#requests.length + this.#batches.length === 0) return;
    for (; this.#stepsDue < STEPS_PER_TURN; this.#stepsDue++) setImmediate(this.#step);
  }

  readonly #step = (): void => {
    this.#stepsDue--;
    this.#serveNext();
  };

  #postValue(type: 'value' | 'item', result: unknown): void {
    const transfer = this.#transfers.get(result as object);
    if (transfer) this.#transfers.delete(result as object);
    const value = transfer ? result : withOwnBytes(result);
    const { buffers } = survey(value);
    const message: FromThread = buffers ? { type, value, buffers } : { type, value };
    this.#port.postMessage(message, transfer);
  }
}
