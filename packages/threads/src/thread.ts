import {
  MessageChannel,
  type MessagePort,
  type TransferListItem,
  Worker,
  type WorkerOptions,
} from 'node:worker_threads';
import { defer, type Deferred, noop, type ThreadError } from '@weir/core';
import { crashError, loadError, revive } from './errors.js';
import { Inbox } from './inbox.js';
import type { Outcome } from './outcome.js';
import { RUNTIME_SOURCE } from './runtime-source.js';
import { restoreBuffers } from './shared/contents.js';
import { Flags } from './shared/flags.js';
import {
  type Batch,
  type FromThread,
  isBareResult,
  type OutputName,
  type Request,
  type Setup,
  STREAM_WINDOW,
  type ToThread,
} from './shared/protocol.js';
import { permanent } from './shared/thrown.js';

export interface ThreadSettings extends Pick<Setup, 'url' | 'tickets' | 'maxUses'> {
  workerOptions: WorkerOptions | undefined;
  output: Record<OutputName, NodeJS.WritableStream>;
  /** An answer has come. If it is to a call that the thread claimed, `expect` it now. */
  beforeAnswer(): void;
  /** It has exited. If it had claimed a call, `expect` it now, so that it fails. */
  beforeExit(thread: Thread): void;
  /** `crash` is set if it died by itself after loading, with no request to blame. */
  onExit(thread: Thread, crash: ThreadError | undefined): void;
}

type OnOutcome = (outcome: Outcome) => void;

/** One worker thread. It holds the process open only while someone waits for its answer. */
export class Thread {
  readonly id: number;
  /** Rejects if the module cannot be loaded. */
  readonly loaded: Promise<void>;
  /** False from the moment it is known to be dying. */
  alive = true;
  /** How many tasks it has been given, or has claimed, and not yet answered. */
  tasks = 0;
  /** How many tasks it has had. */
  uses = 0;
  onItem: (value: unknown) => void = noop;

  readonly #settings: ThreadSettings;
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #inbox: Inbox<FromThread>;
  readonly #flags = new Flags();
  readonly #loading = defer();
  readonly #exited = defer();
  /** For each request that has no answer yet, oldest first. */
  readonly #pending: OnOutcome[] = [];
  #nextAnswer: Deferred<void> | undefined;
  #answered = 0;
  /** Whether it may claim a call that was sent ahead. */
  #hasOffers = false;
  /** How many more items its stream may yield. */
  #credit = Infinity;
  #hasLoaded = false;
  #uncaught: { cause: unknown } | undefined;
  #killed: { reason: unknown } | undefined;

  constructor(settings: ThreadSettings) {
    const { url, workerOptions, tickets, maxUses } = settings;
    this.#settings = settings;
    try {
      const runtime = new URL(`data:text/javascript,${encodeURIComponent(RUNTIME_SOURCE)}`);
      this.#worker = new Worker(runtime, { ...workerOptions, stdout: false, stderr: false });
    } catch (cause) {
      throw loadError(url, { cause });
    }
    this.id = this.#worker.threadId;
    this.loaded = this.#loading.promise;
    this.loaded.catch(noop);

    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    this.#inbox = new Inbox(
      port1,
      (message) => this.#receive(message),
      (cause) => this.#die(cause),
    );
    this.#worker.on('error', (cause) => (this.#uncaught ??= { cause }));
    this.#worker.on('exit', (exitCode) => this.#onExit(exitCode));
    const flags = this.#flags.memory;
    const argumentCount = workerOptions?.argv?.length ?? 0;
    const setup: Setup = { url, port: port2, flags, tickets, maxUses, argumentCount };
    this.#worker.postMessage(setup, [port2]);
    this.#worker.unref();
  }

  get hasRequests(): boolean {
    return this.#pending.length > 0;
  }

  get isFree(): boolean {
    return this.alive && !this.hasRequests;
  }

  /** Resolves once every request has its answer. */
  async finishRequests(): Promise<void> {
    while (this.hasRequests) await (this.#nextAnswer ??= defer()).promise;
  }

  /** Not for a thread that has exited. */
  request(request: Request, onOutcome: OnOutcome, transfer?: readonly TransferListItem[]): void {
    if (request.type === 'stream') {
      this.#flags.readerLeft = false;
      this.#credit = STREAM_WINDOW;
    }
    try {
      this.#post(request, transfer);
    } catch (cloneError) {
      return onOutcome({ failed: true, value: permanent(cloneError) });
    }
    this.expect(onOutcome);
  }

  /** Waits for one more answer, after those that are due already. */
  expect(onOutcome: OnOutcome): void {
    this.#pending.push(onOutcome);
    this.#updateRef();
  }

  sendAhead(batch: Batch): void {
    this.#post(batch);
    this.#hasOffers = true;
    this.#updateRef();
  }

  /** All that it was sent ahead has been claimed or withdrawn. */
  forgetOffers(): void {
    this.#hasOffers = false;
    this.#updateRef();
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
    this.#inbox.drain();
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
    const isAwaited =
      this.#credit === 0 ? this.#pending.length > 1 : this.hasRequests || this.#hasOffers;
    if (isAwaited) this.#worker.ref();
    else this.#worker.unref();
  }

  #die(cause: unknown): void {
    this.#uncaught ??= { cause };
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
    if (isBareResult(message)) return this.#answer({ failed: false, value: message });
    switch (message.type) {
      case 'loaded':
        this.#hasLoaded = true;
        return this.#loading.resolve();
      case 'unloadable':
        return this.#die(revive(message.error));
      case 'output':
        return void this.#settings.output[message.name].write(
          message.chunk as string,
          message.encoding,
        );
      case 'item':
        restoreBuffers(message.buffers);
        if (--this.#credit === 0) this.#updateRef();
        return this.onItem(message.value);
      case 'value':
        restoreBuffers(message.buffers);
        return this.#answer({ failed: false, value: message.value });
      case 'error':
        return this.#answer({ failed: true, value: revive(message.error) });
    }
  }

  #answer(outcome: Outcome): void {
    this.#settings.beforeAnswer();
    const onOutcome = this.#pending.shift()!;
    this.#answered++;
    this.#updateRef();
    this.#nextAnswer?.resolve();
    this.#nextAnswer = undefined;
    onOutcome(outcome);
  }

  #onExit(exitCode: number): void {
    this.alive = false;
    this.drain();
    this.#settings.beforeExit(this);
    const begun = this.#flags.hasBegunMoreThan(this.#answered);
    const ending = { ...this.#uncaught, exitCode };
    const error = this.#hasLoaded ? crashError(ending) : loadError(this.#settings.url, ending);
    const value = this.#killed ? this.#killed.reason : error;

    this.#loading.reject(value);
    for (const [index, onOutcome] of this.#pending.splice(0).entries()) {
      onOutcome({ failed: true, value, unstarted: this.#hasLoaded && !(begun && index === 0) });
    }
    this.#nextAnswer?.resolve();
    this.#exited.resolve();
    this.#settings.onExit(this, this.#hasLoaded && !this.#killed && !begun ? error : undefined);
  }
}
