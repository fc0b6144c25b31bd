import { WaitList, type WaitOptions } from '@weir/core';
import type { Channel, Taker } from './channel.js';

export interface Taken<T> {
  index: number;
  value: T;
}

export interface AnyTake<T> {
  /** `undefined` once there is nothing left to wait for, or after `withdraw`. */
  readonly result: Promise<Taken<T> | undefined>;
  readonly withdraw?: () => void;
}

/**
 * Takes exactly one item from whichever channel has one. Exhausted channels are skipped, unless
 * `rethrows` is set and one was closed with a reason. The options must have passed `checkWait`.
 */
export function takeAny<T>(
  channels: readonly Channel<T>[],
  options: WaitOptions | undefined,
  rethrows: boolean,
): AnyTake<T> {
  let chosen = -1;
  let open = 0;
  for (let index = 0; index < channels.length; index++) {
    const channel = channels[index]!;
    const { exhausted, lastSelected } = channel;
    if (rethrows && exhausted?.failed) return { result: Promise.reject(exhausted.error) };
    if (!exhausted) open++;
    // Preferring the channel that was passed over longest starves none of them.
    if (channel.canTake() && (chosen < 0 || lastSelected < channels[chosen]!.lastSelected)) {
      chosen = index;
    }
  }
  const record = (index: number, value: T): Taken<T> => {
    // Read now, because other selects may have taken their turns while this one waited.
    let latest = 0;
    for (const { lastSelected } of channels) latest = Math.max(latest, lastSelected);
    channels[index]!.lastSelected = latest + 1;
    return { index, value };
  };
  if (chosen >= 0) return { result: Promise.resolve(record(chosen, channels[chosen]!.shift())) };
  if (open === 0) return { result: Promise.resolve(undefined) };

  let withdraw!: () => void;
  const result = new Promise<Taken<T> | undefined>((resolve, reject) => {
    const takers: (Taker | undefined)[] = [];
    // Leaving the other lines in the step that settles the take is what keeps it to one item.
    const leavingAll =
      <V>(settle: (outcome: V) => void) =>
      (outcome: V): void => {
        takers.forEach((taker, index) => taker && channels[index]!.removeTaker(taker));
        settle(outcome);
      };
    // A line of one, which holds this take's signal and timeout for all the channels.
    const own = new WaitList<Taken<T> | undefined>('an item');
    const waiter = own.add(leavingAll(resolve), leavingAll(reject), undefined, options);
    withdraw = () => own.resolve(waiter, undefined);
    // A timeout of 0 has rejected it already.
    if (own.size === 0) return;

    // Each line sees the signal too, so that it passes over this taker in the midst of an abort.
    const signal = options?.signal;
    for (const [index, channel] of channels.entries()) {
      if (channel.exhausted) continue;
      const onEnd = (error: unknown): void => {
        if (signal?.aborted || (rethrows && channel.ending?.failed)) own.reject(waiter, error);
        else if (--open === 0) withdraw();
      };
      const onItem = (value: T): void => own.resolve(waiter, record(index, value));
      takers[index] = channel.addTaker(onItem, onEnd, signal && { signal });
    }
  });
  return { result, withdraw };
}
