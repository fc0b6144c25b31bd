import { BoundedQueue } from '@weir/bounded-queue';
import { CancelledError, Deadlines, noop, watchAbort } from '@weir/core';
import type { Outcome } from './outcome.js';
import type { Delivery } from './seat.js';
import { STREAM_WINDOW } from './shared/protocol.js';
import type { Thread } from './thread.js';

/** How long a generator has to reach a `yield` and clean up once its reader has left. */
const WIND_DOWN = 1000;
const CREDIT_STEP = STREAM_WINDOW / 2;

/** Gives the items of the task that `start` submits, and paces the task by their reader. */
export async function* readStream(
  signal: AbortSignal | undefined,
  start: (signal: AbortSignal, delivery: Delivery) => Promise<unknown>,
): AsyncGenerator<unknown, void> {
  if (signal?.aborted) throw signal.reason;
  const stop = new AbortController();
  const watch = watchAbort(signal, (_, reason) => stop.abort(reason));
  const items = new BoundedQueue<unknown>(STREAM_WINDOW);
  /** Set only while the task runs: afterwards the thread may be serving another stream. */
  let producer: Thread | undefined;

  const onThread = (thread: Thread): void => {
    producer = thread;
    thread.onItem = (item) => items.tryPut(item);
  };
  const end = (outcome: Outcome): Outcome => {
    watch?.cancel();
    items.close();
    return outcome;
  };
  const onEnd = (): void => {
    if (producer) producer.onItem = noop;
    producer = undefined;
  };
  const ended = start(stop.signal, { type: 'stream', keepBuffers: false, onThread, onEnd }).then(
    (value) => end({ failed: false, value }),
    (value: unknown) => end({ failed: true, value }),
  );

  /** As with any generator, leaving the loop waits for its `finally`, and throws what that does. */
  async function finish(): Promise<void> {
    const left = new CancelledError('The reader left the stream');
    const deadlines = new Deadlines();
    const deadline = deadlines.set(WIND_DOWN, () => stop.abort(left));
    producer?.leaveStream();
    const { failed, value } = await ended;
    deadlines.cancel(deadline);
    if (failed && value !== left) throw value;
  }

  let read = 0;
  let readAll = false;
  try {
    for await (const item of items) {
      if (signal?.aborted) throw signal.reason;
      if (++read % CREDIT_STEP === 0) producer?.grantItems(CREDIT_STEP);
      yield item;
    }
    readAll = true;
  } finally {
    // A failure that lies beyond the last item read is one that the reader never asked for.
    if (readAll || !items.closed) await finish();
  }
}
