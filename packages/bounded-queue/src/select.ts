import { checkWait, ClosedError, invalid, type WaitOptions } from '@weir/core';
import type { BoundedQueue } from './bounded-queue.js';
import { channelOf } from './channel.js';
import { takeAny } from './take-any.js';

/** The taking side of a queue, which a queue of any type of item fits. */
type AnyQueue = AsyncIterable<unknown> & Pick<BoundedQueue<unknown>, 'tryTake'>;

/** An item and the index of its queue. For a tuple of queues, `index` narrows `value`. */
export type Selected<Queues extends readonly unknown[]> = {
  [I in keyof Queues]: {
    index: I extends `${infer N extends number}` ? N : number;
    value: Queues[I] extends AsyncIterable<infer T> ? T : never;
  };
}[number];

/**
 * Takes exactly one item, from whichever queue has one; those that are ready take turns. A wait that
 * is aborted or times out removes nothing. Rejects with `ClosedError` once all are closed and empty.
 */
export async function select<const Queues extends readonly AnyQueue[]>(
  queues: Queues,
  options?: WaitOptions,
): Promise<Selected<Queues>> {
  if (!Array.isArray(queues)) throw invalid('queues', 'an array', queues);
  const channels = Array.from<AnyQueue>(queues).map((queue, index) => {
    const channel = channelOf(queue);
    if (channel === undefined) throw invalid(`queues[${index}]`, 'a BoundedQueue', queue);
    return channel;
  });
  checkWait(options);
  const taken = await takeAny(channels, options, false).result;
  if (taken !== undefined) return taken as Selected<Queues>;
  const failure = channels.find(({ ending }) => ending?.failed)?.ending;
  throw new ClosedError('Every queue is closed and empty', failure && { cause: failure.error });
}
