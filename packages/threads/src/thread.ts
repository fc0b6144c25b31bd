import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  type TransferListItem,
  Worker,
  type WorkerOptions,
} from 'node:worker_threads';
import { defer, noop, type ThreadError } from '@weir/core';
import { crashError, loadError, revive } from './errors.js';
import { type Outcome, outcomeOf } from './outcome.js';
import { PendingOutput } from './output.js';
import { RUNTIME_SOURCE } from './runtime-source.js';
import { Flags } from './shared/flags.js';
import {
  type FromThread,
  type Request,
  type Setup,
  STREAM_WINDOW,
  type ToThread,
} from './shared/protocol.js';
import { permanent } from './shared/thrown.js';

export interface ThreadSettings {
  url: string;
  workerOptions: WorkerOptions | undefined;
  board: SharedArrayBuffer | undefined;
  /** The result of a call that the thread claimed from the board. */
  onClaimed(slot: number, outcome: Outcome): void;
  /** It died by itself after loading. `blamed`: a request that it had begun failed with `error`. */
  onCrash(thread: Thread, error: ThreadError, blamed: boolean): void;
}

/** One worker thread. It holds the process open only while someone waits for its answer. */
export class Thread {
  readonly id: number;
  /** Rejects if the module cannot be loaded. */
  readonly loaded: Promise<void>;
  readonly output = new PendingOutput();
  /** False from the moment it is known to be dying. */
  alive = true;
  /** Whether it has been given any work. */
  used = false;
  onItem: (value: unknown) => void = noop;

  readonly #settings: ThreadSettings;
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #flags = new Flags();
  readonly #loading = defer();
  readonly #exited = defer();
  /** For each request that has no answer yet, oldest first. */
  readonly #pending: ((outcome: Outcome) => void)[] = [];
  #lastAnswer: Promise<unknown> | undefined;
  #answered = 0;
  #holds = 0;
  /** How many more items its stream may yield. */
  #credit = Infinity;
  #hasLoaded = false;
  #uncaught: { cause: unknown } | undefined;
  #killed: { reason: unknown } | undefined;
  #end: { error: unknown } | undefined;

  constructor(settings: ThreadSettings) {
    const { url, workerOptions, board } = settings;
    this.#settings = settings;
    try {
      const runtime = new URL(`data:text/javascript,${encodeURIComponent(RUNTIME_SOURCE)}`);
      this.#worker = new Worker(runtime, workerOptions);
    } catch (cause) {
      throw loadError(url, { cause });
    }
    this.id = this.#worker.threadId;
    this.loaded = this.#loading.promise;
    this.loaded.catch(noop);

    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    port1.on('message', (message: FromThread) => this.#receive(message));
    port1.on('messageerror', (cause) => this.#die(cause));
    this.#worker.on('error', (cause) => (this.#uncaught ??= { cause }));
    this.#worker.on('exit', (exitCode) => this.#onExit(exitCode));
    const setup: Setup = { url, port: port2, flags: this.#flags.memory, board };
    this.#worker.postMessage(setup, [port2]);
    port1.unref();
    this.#worker.unref();
  }

  get hasRequests(): boolean {
    return this.#pending.length > 0;
  }

  /** Resolves once every request has its answer. */
  async finishRequests(): Promise<void> {
    while (this.hasRequests) await this.#lastAnswer;
  }

  /** Never rejects. */
  request(request: Request, transfer?: readonly TransferListItem[]): Promise<Outcome> {
    if (this.#end) {
      return Promise.resolve({ failed: true, value: this.#end.error, unstarted: true });
    }
    try {
      if (request.type === 'stream') {
        this.#flags.readerLeft = false;
        this.#credit = STREAM_WINDOW;
      }
      this.#post(request, transfer);
    } catch (cloneError) {
      return Promise.resolve({ failed: true, value: permanent(cloneError) });
    }
    this.used = true;
    this.hold(1);
    return (this.#lastAnswer = new Promise<Outcome>((resolve) => this.#pending.push(resolve)));
  }

  /** Counts someone who starts, or stops, waiting for it. */
  hold(change: 1 | -1): void {
    this.#holds += change;
    this.#updateRef();
  }

  get isClaiming(): boolean {
    return this.#flags.isClaiming;
  }

  /** Lets it claim calls from the board, and wakes it if it has stopped looking. */
  allowClaims(): void {
    this.used = true;
    if (this.#flags.allowClaims()) this.#post({ type: 'wake' });
  }

  forbidClaims(): void {
    this.#flags.forbidClaims();
  }

  grantItems(items: number): void {
    this.#credit += items;
    this.#updateRef();
    this.#post({ type: 'credit', items });
  }

  /** Ends the current stream at its next `yield`. */
  leaveStream(): void {
    this.#flags.readerLeft = true;
    this.grantItems(Infinity);
  }

  /** Takes in, without waiting for the event loop, whatever it has posted. */
  drain(): void {
    try {
      for (let next; (next = receiveMessageOnPort(this.#port));) {
        this.#receive(next.message as FromThread);
      }
    } catch (cause) {
      this.#die(cause);
    }
  }

  /** Fails its requests with `reason`, and resolves when it has exited. */
  kill(reason: unknown): Promise<void> {
    this.#killed ??= { reason };
    this.#terminate();
    return this.#exited.promise;
  }

  #updateRef(): void {
    if (!this.alive) return;
    // A stream with no credit waits for its reader, who may never come back.
    const stalled = this.#credit === 0 ? 1 : 0;
    if (this.#holds > stalled) this.#worker.ref();
    else this.#worker.unref();
  }

  #die(cause: unknown): void {
    this.#uncaught ??= { cause };
    // Whatever follows a lost answer would be taken for that answer.
    this.#port.removeAllListeners('message').close();
    this.#terminate();
  }

  #terminate(): void {
    if (this.alive) void this.#worker.terminate();
    this.alive = false;
  }

  #post(message: ToThread, transfer?: readonly TransferListItem[]): void {
    this.#port.postMessage(message, transfer);
  }

  #receive(message: FromThread): void {
    switch (message.type) {
      case 'loaded':
        this.#hasLoaded = true;
        return this.#loading.resolve();
      case 'unloadable':
        return this.#die(revive(message.error));
      case 'flushing':
        return this.output.onFlushing();
      case 'flushed':
        return this.output.onFlushed();
      case 'item':
        if (--this.#credit === 0) this.#updateRef();
        return this.onItem(message.value);
    }
    const outcome = outcomeOf(message);
    if (message.slot !== undefined) return this.#settings.onClaimed(message.slot, outcome);
    this.#answered++;
    this.hold(-1);
    this.#pending.shift()!(outcome);
  }

  #onExit(exitCode: number): void {
    this.alive = false;
    this.drain();
    this.output.stopWaiting();
    const begun = this.#flags.hasBegunMoreThan(this.#answered);
    const ending = { ...this.#uncaught, exitCode };
    const error = this.#hasLoaded ? crashError(ending) : loadError(this.#settings.url, ending);
    const value = this.#killed ? this.#killed.reason : error;

    this.#end = { error: value };
    this.#loading.reject(value);
    for (const [index, resolve] of this.#pending.splice(0).entries()) {
      const unstarted = this.#hasLoaded && !(begun && index === 0);
      resolve({ failed: true, value, unstarted });
    }
    this.#exited.resolve();
    if (this.#hasLoaded && !this.#killed) this.#settings.onCrash(this, error, begun);
  }
}
