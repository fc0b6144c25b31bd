import { stderr, stdout } from 'node:process';
import { types } from 'node:util';
import { threadId, type TransferListItem } from 'node:worker_threads';
import { Board } from '../shared/board.js';
import { fromCompact } from '../shared/compact/reader.js';
import { toCompact } from '../shared/compact/writer.js';
import { Flags } from '../shared/flags.js';
import {
  type FromThread,
  type Invocation,
  type Request,
  type Setup,
  STREAM_WINDOW,
  type ToThread,
} from '../shared/protocol.js';
import { pack, permanent } from '../shared/thrown.js';
import type { WorkModule } from './work-module.js';

/** How many tasks may start in one turn of the event loop, which costs more than a small task. */
const STEPS_PER_TURN = 32;

const parse = (invocation: Invocation | string): Invocation =>
  typeof invocation === 'string' ? (fromCompact(invocation) as Invocation) : invocation;

/** Runs one task at a time: the pool's requests first, then whatever it can claim from the board. */
export class Server {
  readonly #module: WorkModule;
  readonly #port: Setup['port'];
  readonly #flags: Flags;
  readonly #board: Board | undefined;
  readonly #transfers: WeakMap<object, readonly TransferListItem[]>;
  readonly #requests: Request[] = [];
  #busy = false;
  #stepsDue = 0;
  #credit = 0;
  #onCredit: (() => void) | undefined;

  constructor(
    module: WorkModule,
    { port, flags, board }: Setup,
    transfers: WeakMap<object, readonly TransferListItem[]>,
  ) {
    this.#module = module;
    this.#port = port;
    this.#flags = new Flags(flags);
    this.#board = board && new Board(board);
    this.#transfers = transfers;
  }

  receive(message: ToThread): void {
    if (message.type === 'credit') {
      this.#credit += message.items;
      this.#onCredit?.();
    } else if (message.type === 'wake') {
      this.#schedule();
    } else if (this.#busy || this.#requests.length > 0) {
      this.#requests.push(message);
    } else {
      this.#serve(message);
    }
  }

  /**
   * Each task starts from a callback of its own. Between two, Node raises any rejection that the
   * first left unhandled, so the thread dies before it has claimed the second.
   */
  #schedule(): void {
    if (this.#stepsDue > 0) return;
    for (; this.#stepsDue < STEPS_PER_TURN; this.#stepsDue++) setImmediate(this.#step);
  }

  readonly #step = (): void => {
    this.#stepsDue--;
    if (this.#busy) return;
    const request = this.#requests.shift();
    if (request) return this.#serve(request);
    if (!this.#mayClaim()) return;

    const board = this.#board!;
    const slot = board.claim(threadId, this.#mayClaim);
    if (slot !== undefined) return this.#call(board.read(slot) as Invocation, slot);
    this.#flags.sleep();
    // The pool may have added calls while this thread still looked awake.
    if (board.isEmpty) return;
    this.#flags.wake();
    this.#schedule();
  };

  readonly #mayClaim = (): boolean => this.#flags.isClaiming;

  #serve(request: Request): void {
    this.#flags.countBegun();
    if (request.type === 'ping') this.#succeed(undefined, undefined);
    else if (request.type === 'call') this.#call(request.invocation, undefined);
    else this.#await(this.#stream(parse(request.invocation)), undefined);
  }

  #call(invocation: Invocation | string, slot: number | undefined): void {
    try {
      const result = this.#module.invoke(parse(invocation));
      const then = (result as Partial<PromiseLike<unknown>> | null | undefined)?.then;
      if (typeof then === 'function') this.#await(Promise.resolve(result), slot);
      else this.#succeed(result, slot);
    } catch (error) {
      this.#fail(error, slot);
    }
  }

  #await(result: Promise<unknown>, slot: number | undefined): void {
    this.#busy = true;
    result.then(
      (value) => this.#succeed(value, slot),
      (error: unknown) => this.#fail(error, slot),
    );
  }

  async #stream(invocation: Invocation): Promise<void> {
    const items = (await this.#module.invoke(invocation)) as AsyncIterable<unknown>;
    if (Object(items) !== items || !(Symbol.asyncIterator in items || Symbol.iterator in items)) {
      throw new TypeError(`${JSON.stringify(invocation[0])} is not a generator, so use run`);
    }
    this.#credit = STREAM_WINDOW;
    for await (const value of items) {
      this.#post({ type: 'item', value }, value);
      this.#credit--;
      while (this.#credit === 0) {
        await new Promise<void>((resolve) => (this.#onCredit = resolve));
      }
      if (this.#flags.readerLeft) break;
    }
  }

  #succeed(value: unknown, slot: number | undefined): void {
    try {
      if (this.#flush() || slot === undefined || !this.#leaveOnBoard(value, slot)) {
        this.#post({ type: 'value', slot, value }, value);
      }
    } catch (cloneError) {
      const error = types.isGeneratorObject(value)
        ? new TypeError('The task is a generator, so use stream')
        : cloneError;
      return this.#fail(permanent(error), slot);
    }
    this.#finish();
  }

  #leaveOnBoard(value: unknown, slot: number): boolean {
    const text = toCompact(value);
    return text !== undefined && this.#board!.answer(slot, text);
  }

  #fail(error: unknown, slot: number | undefined): void {
    this.#flush();
    this.#post({ type: 'error', slot, error: pack(error) }, undefined);
    this.#finish();
  }

  /** Tells the pool of any output that is still on its way. The answer must then follow by message. */
  #flush(): boolean {
    const flushingOut = this.#flushStream(stdout);
    return this.#flushStream(stderr) || flushingOut;
  }

  #flushStream(stream: NodeJS.WriteStream): boolean {
    if (!stream.writableLength || !stream.writable) return false;
    this.#post({ type: 'flushing' }, undefined);
    stream.write('', () => this.#post({ type: 'flushed' }, undefined));
    return true;
  }

  #finish(): void {
    this.#busy = false;
    if (this.#requests.length > 0 || this.#mayClaim()) this.#schedule();
  }

  #post(message: FromThread, value: unknown): void {
    const list = this.#transfers.get(value as object);
    if (list) this.#transfers.delete(value as object);
    this.#port.postMessage(message, list);
  }
}
