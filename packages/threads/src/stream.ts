import { BoundedQueue } from '@weir/bounded-queue';
import { abortReason, CancelledError, Deadlines, noop, watchAbort } from '@weir/core';
import type { Call } from './call.js';
import type { Outcome } from './outcome.js';
import { STREAM_WINDOW } from './shared/protocol.js';
import type { Thread } from './thread.js';

/** How long a generator has to reach a `yield` and clean up once its reader has left. */
const WIND_DOWN = 1000;
const CREDIT_STEP = STREAM_WINDOW / 2;

type Start = (signal: AbortSignal) => Promise<unknown>;

/** Gives the items of the task that `start` submits, and paces the task by their reader. */
export function readStream(
  call: Call,
  signal: AbortSignal | undefined,
  start: Start,
): AsyncIterableIterator<unknown> {
  const items = new BoundedQueue<unknown>(STREAM_WINDOW);
  const unread = items[Symbol.asyncIterator]();
  const reader = relay(call, signal, start, items, unread);
  const leave = reader.return.bind(reader);
  // A generator's `return` waits behind a pending `next`, which may wait for ever.
  reader.return = (value) => {
    void unread.return();
    return leave(value);
  };
  return reader;
}

async function* relay(
  call: Call,
  signal: AbortSignal | undefined,
  start: Start,
  items: BoundedQueue<unknown>,
  unread: AsyncIterable<unknown>,
): AsyncGenerator<unknown, void> {
  if (signal?.aborted) throw abortReason(signal);
  const stop = new AbortController();
  const unwatch = watchAbort(signal, (reason) => stop.abort(reason));
  let sent = false;
  /** Set only while the task runs: afterwards the thread may be serving another stream. */
  let producer: Thread | undefined;

  call.onThread = (thread) => {
    sent = true;
    if (producer) producer.onItem = noop;
    if (thread) thread.onItem = (item) => items.tryPut(item);
    producer = thread;
  };
  const end = (outcome: Outcome): Outcome => {
    unwatch?.();
    items.close();
    return outcome;
  };
  const ended = start(stop.signal).then(
    (value) => end({ failed: false, value }),
    (value: unknown) => end({ failed: true, value }),
  );

  /** As with any generator, leaving the loop waits for its `finally`, and throws what that does. */
  async function finish(): Promise<void> {
    const left = new CancelledError('The reader left the stream');
    const deadlines = new Deadlines();
    const deadline = deadlines.set(WIND_DOWN, () => stop.abort(left));
    if (sent) producer?.leaveStream();
    else if (!items.closed) stop.abort(left);
    const { failed, value } = await ended;
    deadlines.cancel(deadline);
    if (failed && value !== left) throw value;
  }

  let read = 0;
  let readAll = false;
  try {
    for await (const item of unread) {
      if (signal?.aborted) throw abortReason(signal);
      if (++read % CREDIT_STEP === 0) producer?.grantItems(CREDIT_STEP);
      yield item;
    }
    readAll = items.size === 0;
  } finally {
    // A failure that lies beyond the last item read is one that the reader never asked for.
    if (readAll || !items.closed) await finish();
  }
}
